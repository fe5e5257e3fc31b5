using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats;
using Locomode.Data.Grouping;
using Locomode.Data.Recordings;

namespace Locomode.Data.Labelling;

/// <summary>
/// Labels kept apart from the samples, and how they are put on a recording, whose clock they may not share.
/// </summary>
internal sealed class LabelFile(LabelList table)
{
    private bool IsByRow => table.IsByRow;

    /// <param name="path">The file of labels.</param>
    /// <param name="choices">The choices for the recording, of which only those about text apply.</param>
    /// <param name="recordingPath">The recording, for a file that holds the labels of several.</param>
    public static LabelFile Load(string path, ReadChoices choices, string recordingPath = "")
    {
        using (var file = new SourceFile(path))
        using (var lines = new LineReader(file.Stream, path, choices.Encoding))
        {
            var list =
                LabelStudio.Recognises(file) ? LabelStudio.Read(lines, recordingPath)
                : FormatCatalogue.IsText(file) ? RowLabels.TryRead(lines)
                : null;
            if (list is not null)
            {
                return new LabelFile(list);
            }
        }

        var ofText = new ReadChoices { Encoding = choices.Encoding, DecimalMark = choices.DecimalMark };
        using var tables = new FileTables(path, new ReadPlan { Choices = ofText });
        return tables.Trials.Length == 1
            ? new LabelFile(new LabelTable(tables.Table(0)).Read())
            : throw new InputException(
                $"{path}: it holds the labels of several trials. Save each in a file of its own."
            );
    }

    public static LabelFile? TryLoad(string path, ReadChoices choices)
    {
        try
        {
            return Load(path, choices) is { IsByRow: false } labels ? labels : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The entries as rows with no channels, for looking at.</summary>
    public Recording AsRecording(string subject) =>
        new()
        {
            Name = table.Name,
            Subject = subject,
            Channels = [],
            TimesS = [.. table.Entries.Select(entry => entry.Start * LabelClock.Units(table, 1)[0])],
            Values = [],
            Outputs = [new LabelColumn("label", [.. table.Entries.Select(entry => entry.Label)])],
            RateHz = null,
            Notes = new ReadingNotes
            {
                Time = TimeUnit.Name(LabelClock.Units(table, 1)[0]),
                LabelReason = "it is a file of labels",
                Warnings =
                [
                    .. table.Warnings.Select(problem => new ReadWarning(problem)),
                    new("it holds labels and no samples; give it with --labels, or name it after its recording"),
                ],
            },
        };

    /// <param name="recording">The samples to label.</param>
    /// <param name="clockUnitS">The unit of the recording's own time column, which the labels may share.</param>
    /// <param name="ofLeft">For gait events of both feet, whether the left's phases are wanted.</param>
    public FoundLabels For(Recording recording, double clockUnitS, bool ofLeft)
    {
        if (RowLabels.For(table, recording) is { } byRow)
        {
            return new FoundLabels(new("label", byRow), "from a file with one for each row");
        }

        var clock = LabelClock.Of(table, recording, clockUnitS);
        var (unitS, originS) = clock;
        LabelEntry[] entries =
        [
            .. table
                .Entries.Select(e => new LabelEntry(originS + (e.Start * unitS), originS + (e.End * unitS), e.Label))
                .OrderBy(e => e.Start),
        ];
        bool areGaitEvents =
            entries.Length > 0 && entries.All(entry => entry.End is null && GaitEvents.IsOne(entry.Label));
        string?[] labels =
            clock.IsRowForRow ? [.. table.Entries.Select(LabelOf)]
            : areGaitEvents
                ? GaitEvents.Phases(entries.Select(entry => (entry.Start, entry.Label)), recording.TimesS, ofLeft)
            : Spread(entries, recording.TimesS);
        string reason =
            $"from a file of {(areGaitEvents ? "gait events" : "labels")}, in {TimeUnit.Name(unitS)}"
            + (originS == 0 ? "" : " from the first sample");
        return new FoundLabels(new("label", labels), reason)
        {
            Warnings = [.. table.Warnings, .. clock.IsRowForRow ? [] : Doubts(entries, recording, unitS)],
        };
    }

    private IEnumerable<string> Doubts(LabelEntry[] entries, Recording recording, double unitS)
    {
        if (unitS != 1 && !table.CountsRows && LabelClock.Units(table, unitS).Length > 1)
        {
            yield return $"{table.Name} states no unit, and its times are taken as {TimeUnit.Name(unitS)}";
        }

        double firstS = recording.TimesS.FirstOrDefault();
        double lastS = recording.TimesS.LastOrDefault();
        int outside = entries.Count(entry =>
            entry.Label is not (null or "END") && (entry.Start > lastS + 1 || entry.End < firstS)
        );
        if (outside > 0)
        {
            yield return $"{outside} of the {entries.Length} labels in {table.Name} lie outside the recording";
        }
    }

    private static string? LabelOf(LabelEntry entry) => entry.Label is "START" or "END" ? null : entry.Label;

    private static string?[] Spread(LabelEntry[] entries, double[] timesS)
    {
        int next = 0;
        var open = new Stack<LabelEntry>();
        return Array.ConvertAll(timesS, timeS =>
        {
            while (next < entries.Length && entries[next].Start <= timeS + 1e-6)
            {
                open.Push(entries[next++]);
            }

            // Where intervals overlap the later one counts, and the earlier goes on after it.
            while (open.TryPeek(out var latest) && latest.End <= timeS + 1e-6)
            {
                open.Pop();
            }

            return open.TryPeek(out var entry) ? LabelOf(entry) : null;
        });
    }
}
