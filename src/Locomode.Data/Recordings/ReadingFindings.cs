using System.Text.RegularExpressions;

namespace Locomode.Data.Recordings;

/// <summary>Gathers what reading had to say of each file into one finding for each cause.</summary>
internal static partial class ReadingFindings
{
    public const string ValuesAreMissing = "values are missing";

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
                (recording, text) => new Note(recording, text, Gappy(recording, text))
            )
            .Where(note => note.Channels is [] || isExplained is null || !note.Channels.All(isExplained))
            .GroupBy(note => Cause(note.Text))
            .Select(same => new Finding(FindingKind.Reading, [Gathered([.. same])], among));

    /// <summary>A warning without its lines and figures, which differ from file to file.</summary>
    public static string Cause(string warning) => Figures().Replace(Lines().Replace(warning, ""), "#");

    private static Case Gathered(Note[] notes)
    {
        string[] channels = [.. notes.SelectMany(note => note.Channels).Distinct()];
        string where = channels is [] ? "" : $" in {Names.List(channels)}";
        var first = notes[0];
        var lines = Lines().Match(first.Text);
        string text =
            notes.All(note => note.Text == first.Text) ? first.Text + where
            : lines.Success
                ? $"{first.Text[lines.Length..]}{where} (in the first file, {lines.Value.TrimEnd(' ', ':')})"
            : $"{first.Text} (in the first file; the others are alike)";
        return new Case([.. notes.Select(note => note.Recording)], channels, text)
        {
            Details = [.. notes.Select(note => $"{note.Recording.Place}: {note.Text}")],
        };
    }

    private static string[] Gappy(Recording recording, string warning)
    {
        bool[] gappy = new bool[recording.Channels.Length];
        int values = warning.EndsWith(ValuesAreMissing, StringComparison.Ordinal) ? recording.Values.Length : 0;
        for (int at = 0; at < values; at++)
        {
            if (!float.IsFinite(recording.Values[at]))
            {
                gappy[at % gappy.Length] = true;
            }
        }

        return [.. recording.Channels.Where((_, channel) => gappy[channel])];
    }

    [GeneratedRegex(@"^(\d+ \w+ from \w+ \d+ on|\w+ \d+): ")]
    private static partial Regex Lines();

    // Those within a name are part of the cause.
    [GeneratedRegex(@"(?<![\w'])\d[\d.]*")]
    private static partial Regex Figures();

    private sealed record Note(Recording Recording, string Text, string[] Channels);
}
