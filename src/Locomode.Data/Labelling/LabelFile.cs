using Locomode.Data.Clocks;
using Locomode.Data.Tables;

namespace Locomode.Data.Labelling;

/// <summary>
/// Labels kept apart from the samples: events (a time and a label that holds until the next), intervals (a start, an
/// end or duration, and a label), or columns that each list the times of heel strikes or toe-offs.
/// </summary>
internal sealed class LabelFile
{
    // Labelling often starts a little before the sensors do.
    private const double MarginS = 60;

    private readonly string _path;
    private readonly List<Entry> _entries = [];
    private readonly List<string> _warnings = [];
    private readonly NumberParser _numbers;
    private double? _unitS;
    private bool _countsRows;

    private LabelFile(TableReader table, ReadOptions options)
    {
        _path = table.Name;
        _numbers = new NumberParser(options.DecimalMark ?? DecimalMark.Of(table));
        var layout = table.Layout;
        if (layout.Names.Length > 0 && layout.Names.All(GaitEvents.IsOne))
        {
            ReadLists(table);
        }
        else
        {
            ReadRows(table);
        }

        if (table.Skipped.Count > 0)
        {
            _warnings.Add($"{_path}, {table.Skipped.Where}: not an event or interval; passed over");
        }
    }

    public static LabelFile Load(string path, ReadOptions options)
    {
        using var table = new TableReader(new LineReader(TableFile.Open(path), path, options.Encoding), path);
        return new LabelFile(table, options);
    }

    public static LabelFile? TryLoad(string path, ReadOptions options)
    {
        try
        {
            return Load(path, options);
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
            Name = _path,
            Subject = subject,
            Channels = [],
            TimesS = [.. _entries.Select(entry => entry.Start * Units(1).First())],
            Values = [],
            Labels = [.. _entries.Select(entry => entry.Label)],
            RateHz = null,
            Notes = new ReadingNotes
            {
                Time = TimeUnit.Name(Units(1).First()),
                LabelColumn = "label",
                LabelReason = "it is a file of labels",
                Warnings =
                [
                    .. _warnings,
                    "it holds labels and no samples; give it with --labels, or name it after its recording",
                ],
            },
        };

    /// <param name="recording">The samples to label.</param>
    /// <param name="clockUnitS">The unit of the recording's own time column, which the labels may share.</param>
    /// <param name="ofLeft">For gait events of both feet, whether the left's phases are wanted.</param>
    public Recording ApplyTo(Recording recording, double clockUnitS, bool ofLeft)
    {
        var (unitS, originS) = recording.Rows == 0 || _entries.Count == 0 ? (1, 0) : Align(recording, clockUnitS);
        Entry[] entries =
        [
            .. _entries
                .Select(e => new Entry(originS + (e.Start * unitS), originS + (e.End * unitS), e.Label))
                .OrderBy(e => e.Start),
        ];
        bool areGaitEvents =
            entries.Length > 0 && entries.All(entry => entry.End is null && GaitEvents.IsOne(entry.Label));
        return recording with
        {
            Labels = areGaitEvents
                ? GaitEvents.Phases(entries.Select(entry => (entry.Start, entry.Label)), recording.TimesS, ofLeft)
                : Spread(entries, recording.TimesS),
            Notes = recording.Notes with
            {
                LabelColumn = "label",
                LabelReason =
                    $"from a file of {(areGaitEvents ? "gait events" : "labels")}, in {TimeUnit.Name(unitS)}"
                    + (originS == 0 ? "" : " from the first sample"),
                Warnings = [.. recording.Notes.Warnings, .. _warnings, .. Doubts(entries, recording, unitS)],
            },
        };
    }

    private IEnumerable<string> Doubts(Entry[] entries, Recording recording, double unitS)
    {
        if (unitS != 1 && !_countsRows && Units(unitS).Count() > 1)
        {
            yield return $"{_path} states no unit, and its times are taken as {TimeUnit.Name(unitS)}";
        }

        double firstS = recording.TimesS.FirstOrDefault();
        double lastS = recording.TimesS.LastOrDefault();
        int outside = entries.Count(entry =>
            entry.Label is not (null or "END") && (entry.Start > lastS + 1 || entry.End < firstS)
        );
        if (outside > 0)
        {
            yield return $"{outside} of the {entries.Length} labels in {_path} lie outside the recording";
        }
    }

    private static string?[] Spread(Entry[] entries, double[] timesS)
    {
        int next = 0;
        var open = new Stack<Entry>();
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

            return open.TryPeek(out var entry) && entry.Label is not ("START" or "END") ? entry.Label : null;
        });
    }

    private IEnumerable<double> Units(double clockUnitS) =>
        (_unitS ?? TimeUnit.OfUnixTime(_entries.FirstOrDefault()?.Start ?? 0)) is double known
            ? [known]
            : [1, clockUnitS, 1e-3];

    // Of the units and origins that put the entries on the recording, the one whose entries spread over most of it.
    private (double UnitS, double OriginS) Align(Recording recording, double clockUnitS)
    {
        double firstS = recording.TimesS[0];
        if (_countsRows)
        {
            return (recording.PeriodS, firstS);
        }

        double lastS = recording.TimesS[^1];
        var fits = new[] { 0, firstS }
            .SelectMany(originS => Units(clockUnitS).Select(unitS => (UnitS: unitS, OriginS: originS)))
            .Select(way =>
                (Way: way, TimesS: _entries.Select(entry => way.OriginS + (entry.Start * way.UnitS)).ToArray())
            )
            .Where(fit => fit.TimesS.Min() <= lastS && fit.TimesS.Max() >= firstS - MarginS)
            .Select(fit =>
                (
                    fit.Way,
                    Inside: fit.TimesS.Count(time => time >= firstS - 1 && time <= lastS + 1),
                    Span: fit.TimesS.Max() - fit.TimesS.Min()
                )
            )
            .Where(fit => fit.Inside < 2 || fit.Span > 0.02 * fit.Inside)
            .ToList();
        return fits.Count > 0
            ? fits.MaxBy(fit => fit.Inside).Way
            : throw new InputException(
                FormattableString.Invariant(
                    $"{_path}: its times, from {_entries[0].Start}, are not those of {recording.Name} ({firstS} to {lastS} s). "
                ) + "Give them on the recording's clock, or in seconds from its first sample."
            );
    }

    private void ReadLists(TableReader table)
    {
        _unitS = TimeUnit.Stated(table.Layout.Names[0]);
        while (table.Read())
        {
            foreach (
                var (column, name) in table
                    .Layout.Names.Index()
                    .Where(c => !NumberParser.MeansMissing(table.Row[c.Index]))
            )
            {
                _entries.Add(new Entry(Stamp(table, column), null, name));
            }
        }
    }

    private void ReadRows(TableReader table)
    {
        var (start, end, label, side) = LabelColumns.Find(table, _numbers);
        var layout = table.Layout;
        bool isDuration = end >= 0 && Names.Words(layout.Names[end]).Contains("duration");
        _unitS = TimeUnit.Stated($"{layout.Names[start]} {layout.Units[start]}");
        _countsRows = Names.Words(layout.Names[start]).Any(word => word is "frame" or "sample" or "row" or "index");
        var labels = new LabelText();
        while (table.Read())
        {
            string text = table.Row[label].ToString();
            text = side >= 0 && GaitEvents.IsOne(text) ? $"{table.Row[side]} {text}" : text;
            double from = Stamp(table, start);
            double? until = end < 0 ? null : Stamp(table, end) + (isDuration ? from : 0);
            _entries.Add(
                until < from
                    ? throw table.Error(end, "this interval ends before it starts.")
                    : new Entry(from, until, labels.Read(text))
            );
        }
    }

    private double Stamp(TableReader table, int column)
    {
        if (_numbers.TryParse(table.Row[column], out double stamp) && double.IsFinite(stamp))
        {
            return stamp;
        }

        _unitS = 1;
        return TextStamp.TryParse(table.Row[column], out stamp, out _)
            ? stamp
            : throw table.Error(column, $"'{table.Row[column]}' is not a time.");
    }

    private sealed record Entry(double Start, double? End, string? Label);
}
