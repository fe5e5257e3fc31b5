using Locomode.Data.Choices;
using Locomode.Data.Recordings;

namespace Locomode.Data.Labelling;

/// <summary>Puts the labels of a <see cref="SpanFile"/> in the place of those that recordings came with.</summary>
internal static class SpanLabels
{
    private const string UsualColumn = "label";

    /// <param name="recordings">All of one file and side, with their mends made.</param>
    /// <param name="plan">How they were read.</param>
    public static List<Recording> Apply(List<Recording> recordings, ReadPlan plan)
    {
        var file = SpanFile.Beside(plan.Facts.File!.Path);
        string[] parts = PartsOf(recordings, plan.Choices.Variables ?? []);
        bool isForOthers = file.Parts.Any() && plan.Facts.Side is null && !file.Parts.Intersect(parts).Any();
        return [.. recordings.Zip(parts, Labelled)];

        Recording Labelled(Recording recording, string part)
        {
            var notes = recording.Notes with { Part = part, IsLeftOut = file.IsLeftOut(part) };
            recording = recording with { Notes = isForOthers ? notes.Warn(ForOthers(file)) : notes };
            if (plan.Needs.IsLabelling)
            {
                return recording with { Outputs = [recording.Outputs[0] with { Name = OwnColumn(recording, plan) }] };
            }

            bool isDropped = plan.Choices.Mends.Any(mend =>
                mend.DropsLabels && mend.IsFor(plan.Facts with { Trial = recording.Trial }, recording.Subject)
            );
            return plan.Needs.IgnoreLabels || isDropped ? recording : Replaced(recording, file, plan);
        }
    }

    // What tells each of a file's recordings from the others. The person counts only if a column names several,
    // since a folder may be renamed.
    private static string[] PartsOf(List<Recording> recordings, string[] variables)
    {
        bool hasSeveralPeople = recordings.Subjects().Length > 1;
        Dictionary<string, int> seen = [];
        return [.. recordings.Select(PartOf)];

        string PartOf(Recording recording)
        {
            string[] words =
            [
                // A trial that is chosen alone has no name, and must not be given another's labels.
                recording.Trial.Length > 0
                    ? recording.Trial
                    : string.Join(' ', variables),
                hasSeveralPeople ? recording.Subject : "",
                recording.Side == Mirror.Mirrored ? Mirror.Mirrored : "",
            ];
            string part = string.Join(' ', words.Where(word => word.Length > 0));
            int count = seen[part] = seen.GetValueOrDefault(part) + 1;
            return count == 1 ? part : $"{part} {count}".Trim();
        }
    }

    private static string ForOthers(SpanFile file) =>
        "its file from 'locomode label' is for other recordings "
        + $"({Names.List(file.Parts.Select(part => $"'{part}'"))}), "
        + "and is not used; read it with the choices that it was labelled with";

    private static string OwnColumn(Recording recording, ReadPlan plan) =>
        recording.LabelName
        ?? plan.LabelColumn
        ?? (plan.Needs is { IsLabelling: true, TrainedLabelColumn: [_, ..] trained } ? trained : UsualColumn);

    private static Recording Replaced(Recording recording, SpanFile file, ReadPlan plan)
    {
        var notes = recording.Notes;
        OutputColumn[] outputs = [.. recording.Outputs];
        foreach (var (place, own) in recording.LabelColumns.Index())
        {
            var columns = place == 0 ? LeadingColumns(recording, file, plan) : [own.Name];
            if (columns.FirstOrDefault(name => file.SpansOf(notes.Part, name) is not null) is not string column)
            {
                continue;
            }

            var spans = file.SpansOf(notes.Part, column)!;
            var labels = new LabelColumn(column, LabelSpan.Spread(spans, LabelSpan.ClockOf(recording)));
            outputs[place] = place == 0 ? labels.Renamed(label => Renamed(label, plan.Choices.LabelMap)) : labels;
            notes = place == 0 ? notes with { LabelReason = "made or corrected with 'locomode label'" } : notes;
            if (spans.Any(span => span.ByModel))
            {
                notes = notes.Warn($"some or all of '{column}' is model-labelled, so scores there are against a model");
            }
        }

        return recording with
        {
            Outputs = outputs,
            Notes = notes,
        };
    }

    // In the order of preference. A file that the user names with --labels comes before all of them.
    private static IEnumerable<string> LeadingColumns(Recording recording, SpanFile file, ReadPlan plan)
    {
        if (plan.Choices.LabelFile is not null || plan.Outputs[0].Name == OutputChoice.NoLabel)
        {
            return [];
        }

        string own = OwnColumn(recording, plan);
        var spare = file.Columns.Except(plan.Outputs.Skip(1).Select(output => output.Name), Names.Comparer);
        return plan.LabelColumn is not null
            ? [own]
            : [plan.Needs.TrainedLabelColumn ?? own, own, .. recording.LabelName is null ? spare : []];
    }

    // The page showed the labels as they were after renaming, so a name that renaming gives has had it already.
    private static string? Renamed(string label, Renaming[] map) =>
        map.Any(renaming => renaming.Name is string name && Names.Matches(label, name))
            ? label
            : Renaming.Apply(map, label);
}
