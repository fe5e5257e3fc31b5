using System.Numerics.Tensors;
using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Columns;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;

namespace Locomode.Data.Grouping;

/// <summary>
/// A block's own column of times. Their unit is worked out only if the block is compared with others.
/// </summary>
internal sealed class BlockClock(Column column, int rows, string path, ReadChoices choices)
{
    private const string PandasIndex = "axis1";

    private double _unitS;
    private bool _isUnitStated;

    public Column Column => column;

    /// <summary>NaN where a row has none.</summary>
    public double[] TimesS => field ??= ReadTimes();

    public double StartS => TimesS.FirstOrDefault(double.IsFinite, double.NaN);

    public double EndS => TimesS.LastOrDefault(double.IsFinite, double.NaN);

    public double? RateHz => field ??= SampleRate.Of(TimesS);

    /// <summary>
    /// Takes another clock's unit if that brings their spans closer. The steps of a slow sensor or of a list of events
    /// say little of their unit.
    /// </summary>
    public void Follow(BlockClock fast)
    {
        double ratio = (EndS - StartS) / (fast.EndS - fast.StartS);
        double factor = fast._unitS / _unitS;
        if (!_isUnitStated && Math.Abs(Math.Log(ratio * factor)) < Math.Abs(Math.Log(ratio)))
        {
            TensorPrimitives.Multiply(TimesS, factor, TimesS);
        }
    }

    /// <summary>The clock among some columns, going by names and first rows as for a table of text.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="rows">Their length.</param>
    /// <param name="firstIsNameless">
    /// Whether the first is the clock if it only rises, as in a table with no header.
    /// </param>
    /// <param name="choices">What the user has said of the time.</param>
    public static int? Find(IReadOnlyList<Column> columns, int rows, bool firstIsNameless, ReadChoices choices)
    {
        string[] names = [.. columns.Select(column => Renaming.Apply(choices.Renames, column.Name)!)];
        if (choices.TimeColumn is "none")
        {
            return null;
        }

        if (choices.TimeColumn is string name && Names.IndexOf(names, name) is >= 0 and var asked)
        {
            return asked;
        }

        return Enumerable
            .Range(0, columns.Count)
            .Select(index =>
                (Index: index, Rank: Rank(names[index], columns[index].Unit, firstIsNameless && index == 0))
            )
            .Where(column => column.Rank > 0)
            .OrderByDescending(column => column.Rank)
            .Where(column => Rises(columns[column.Index], rows, steadily: column.Rank == 1))
            .Select(column => (int?)column.Index)
            .FirstOrDefault();
    }

    /// <summary>Whether an array's name makes it times, as t_emg and Simulink's tout do.</summary>
    public static bool IsNamedLikeOne(string name) => Rank(name, "", false) > 0;

    private static int Rank(string name, string unit, bool mayBeOne) =>
        ColumnVocabulary.ClockRank(name) is > 0 and var rank ? rank + 1
        : unit == "s" ? 2
        : mayBeOne || name == PandasIndex || Names.Words(name).Any(word => word is "t" or "ts" or "tout" or "times") ? 1
        : 0;

    private static bool Rises(Column column, int rows, bool steadily)
    {
        var layout = new TableLayout { Names = [column.Name], Rows = ColumnTable.Head([column], rows) };
        var profile = new ColumnProfile(layout, 0, new NumberParser('.'));
        return steadily ? profile is { RisesSteadily: true, Counts: false } : profile.Rises;
    }

    private double[] ReadTimes()
    {
        using var table = new ColumnTable(path, [column], rows);
        var clock = Timing.ClockOf(table.Layout, 0, choices, table.Numbers);
        _unitS = clock.UnitS;
        _isUnitStated = (choices.TimeUnitS ?? TimeUnit.Stated($"{column.Name} {column.Unit}")) is not null;
        double[] timesS = new double[rows];
        for (int row = 0; table.Read(); row++)
        {
            clock.TryRead(table, out timesS[row]);
        }

        return timesS;
    }
}
