using Locomode.Data.Columns;

namespace Locomode.Data.Labelling;

/// <summary>
/// Reads a table of events (a time and a label that holds until the next), of intervals (a start, an end or duration,
/// and a label; or a row for the start and one for the stop), or of columns that each list the times of heel strikes or
/// toe-offs, as a list of strides has among its others.
/// </summary>
internal sealed class LabelTable(Table table)
{
    private List<LabelEntry> _entries = [];
    private double? _unitS;
    private bool _countsRows;

    public LabelList Read()
    {
        string[] names = table.Layout.Names;
        if (names.Length > 0 && (names.All(GaitEvents.IsOne) || GaitEvents.HasBothKinds(names)))
        {
            ReadLists();
        }
        else if (table is { Layout.Names.Length: 1, RowCount: not null })
        {
            return RowLabels.Of(table);
        }
        else
        {
            ReadRows();
        }

        return new LabelList(table.Name, _entries)
        {
            UnitS = _unitS,
            CountsRows = _countsRows,
            Warnings =
                table.Skipped.Count == 0
                    ? []
                    : [$"{table.Name}, {table.Skipped.Where}: not an event or interval; passed over"],
        };
    }

    private void ReadLists()
    {
        var layout = table.Layout;
        int[] all = [.. Enumerable.Range(0, layout.Names.Length)];
        int[] lists = Array.FindAll(all, column => GaitEvents.IsOne(layout.Names[column]));
        int side = all.FirstOrDefault(
            column => layout.Values(column) is [_, ..] cells && cells.All(LabelColumns.IsSide),
            -1
        );
        _unitS = TimeUnit.Stated($"{layout.Names[lists[0]]} {layout.Units[lists[0]]}");
        _countsRows = LabelColumns.CountsRows(layout.Names[lists[0]]);
        while (table.Read())
        {
            foreach (int column in lists.Where(column => !NumberParser.MeansMissing(table.Cell(column))))
            {
                string name = layout.Names[column];
                _entries.Add(new LabelEntry(Stamp(column), null, side < 0 ? name : $"{table.Cell(side)} {name}"));
            }
        }
    }

    private void ReadRows()
    {
        var (start, end, label, side, status) = LabelColumns.Find(table);
        var layout = table.Layout;
        bool isDuration = end >= 0 && Names.Words(layout.Names[end]).Contains("duration");
        _unitS = TimeUnit.Stated($"{layout.Names[start]} {layout.Units[start]}");
        _countsRows = LabelColumns.CountsRows(layout.Names[start]);
        var labels = new LabelText();
        Dictionary<string, int> open = new(Names.Comparer);
        while (table.Read())
        {
            string text = table.Cell(label).ToString();
            text = side >= 0 && GaitEvents.IsOne(text) ? $"{table.Cell(side)} {text}" : text;
            string state = status < 0 ? "" : table.Cell(status).ToString();
            double from = Stamp(start);
            if (LabelColumns.Stops(state))
            {
                int begun = open.Remove(text, out int index)
                    ? index
                    : throw table.Error(status, $"'{text}' stops, but has not started.");
                _entries[begun] = _entries[begun] with { End = from };
                continue;
            }

            // Beside intervals, a point in time labels nothing.
            double? until =
                end >= 0 ? Stamp(end) + (isDuration ? from : 0)
                : Names.Comparer.Equals(state, "point") ? from
                : null;
            if (status >= 0)
            {
                open[text] = _entries.Count;
            }

            _entries.Add(
                until < from
                    ? throw table.Error(end, "this interval ends before it starts.")
                    : new LabelEntry(from, until, labels.Read(text))
            );
        }

        // BORIS exports a point as an interval of no length, and gait events are such points.
        if (_entries.TrueForAll(entry => entry.End == entry.Start && GaitEvents.IsOne(entry.Label)))
        {
            _entries = _entries.ConvertAll(entry => entry with { End = null });
        }
    }

    private double Stamp(int column)
    {
        if (table.TryNumber(column, out double stamp) && double.IsFinite(stamp))
        {
            return stamp;
        }

        _unitS = 1;
        return TextStamp.TryParse(table.Cell(column), out stamp, out _)
            ? stamp
            : throw table.Error(column, $"'{table.Cell(column)}' is not a time.");
    }
}
