using Locomode.Data.Files;

namespace Locomode.Data.Recordings;

/// <summary>Gathers what reading had to say of each file into one finding for each cause.</summary>
internal static class ReadingFindings
{
    /// <param name="recordings">Those to tell of.</param>
    /// <param name="among">The whole set.</param>
    /// <param name="isExplained">Whether another finding accounts for a channel's missing values.</param>
    public static IEnumerable<Finding> Of(
        IReadOnlyList<Recording> recordings,
        Roster among,
        Func<string, bool>? isExplained = null
    ) =>
        recordings
            .SelectMany(
                recording => recording.Notes.Warnings,
                (recording, warning) => new Note(recording, warning, Gappy(recording, warning))
            )
            .Where(note => note.Channels is [] || isExplained is null || !note.Channels.All(isExplained))
            .GroupBy(note => note.Warning.Kind)
            .Select(same => new Finding(FindingKind.Reading, [Gathered([.. same])], among));

    private static Case Gathered(Note[] notes)
    {
        string[] channels = [.. notes.SelectMany(note => note.Channels).Distinct()];
        string where = channels is [] ? "" : $" in {Names.List(channels)}";
        var first = notes[0].Warning;
        string text =
            notes.All(note => note.Warning == first) ? first.Text + where
            : first.Lines is not null ? $"{first.Problem}{where} (in the first file, {first.Lines})"
            : $"{first.Text} (in the first file; the others are alike)";
        return new Case([.. notes.Select(note => note.Recording)], channels, text)
        {
            Details = [.. notes.Select(note => $"{note.Recording.Place}: {note.Warning.Text}")],
        };
    }

    private static string[] Gappy(Recording recording, ReadWarning warning)
    {
        bool[] gappy = new bool[recording.Channels.Length];
        int values = warning.Cause == WarningCause.MissingValues ? recording.Values.Length : 0;
        for (int at = 0; at < values; at++)
        {
            if (!float.IsFinite(recording.Values[at]))
            {
                gappy[at % gappy.Length] = true;
            }
        }

        return [.. recording.Channels.Where((_, channel) => gappy[channel])];
    }

    private sealed record Note(Recording Recording, ReadWarning Warning, string[] Channels);
}
