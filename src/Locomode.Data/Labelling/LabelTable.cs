using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Labelling;

/// <summary>
/// Reads a table of events (a time and a label that holds until the next), of intervals (a start, an end or duration,
/// and a label), or of columns that each list the times of heel strikes or toe-offs.
/// </summary>
internal sealed class LabelTable
{
    private readonly NumberParser _numbers;

    public LabelTable(TableReader table, ReadOptions options)
    {
        Name = table.Name;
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
            Warnings.Add($"{Name}, {table.Skipped.Where}: not an event or interval; passed over");
        }
    }

    public string Name { get; }

    public List<LabelEntry> Entries { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The unit of the entries' times, if the table tells it.</summary>
    public double? UnitS { get; private set; }

    /// <summary>Whether the entries' times are numbers of rows.</summary>
    public bool CountsRows { get; private set; }

    private void ReadLists(TableReader table)
    {
        UnitS = TimeUnit.Stated(table.Layout.Names[0]);
        while (table.Read())
        {
            foreach (
                var (column, name) in table
                    .Layout.Names.Index()
                    .Where(c => !NumberParser.MeansMissing(table.Row[c.Index]))
            )
            {
                Entries.Add(new LabelEntry(Stamp(table, column), null, name));
            }
        }
    }

    private void ReadRows(TableReader table)
    {
        var (start, end, label, side) = LabelColumns.Find(table, _numbers);
        var layout = table.Layout;
        bool isDuration = end >= 0 && Names.Words(layout.Names[end]).Contains("duration");
        UnitS = TimeUnit.Stated($"{layout.Names[start]} {layout.Units[start]}");
        CountsRows = Names.Words(layout.Names[start]).Any(word => word is "frame" or "sample" or "row" or "index");
        var labels = new LabelText();
        while (table.Read())
        {
            string text = table.Row[label].ToString();
            text = side >= 0 && GaitEvents.IsOne(text) ? $"{table.Row[side]} {text}" : text;
            double from = Stamp(table, start);
            double? until = end < 0 ? null : Stamp(table, end) + (isDuration ? from : 0);
            Entries.Add(
                until < from
                    ? throw table.Error(end, "this interval ends before it starts.")
                    : new LabelEntry(from, until, labels.Read(text))
            );
        }
    }

    private double Stamp(TableReader table, int column)
    {
        if (_numbers.TryParse(table.Row[column], out double stamp) && double.IsFinite(stamp))
        {
            return stamp;
        }

        UnitS = 1;
        return TextStamp.TryParse(table.Row[column], out stamp, out _)
            ? stamp
            : throw table.Error(column, $"'{table.Row[column]}' is not a time.");
    }
}

/// <summary>An event, or with an end an interval.</summary>
internal sealed record LabelEntry(double Start, double? End, string? Label);
