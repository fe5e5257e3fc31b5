using Locomode.Data.Columns;
using Locomode.Data.Statistics;

namespace Locomode.Data.Roles;

/// <summary>What the first rows show of one column.</summary>
internal sealed class ColumnProfile
{
    // Fewer rows than this can rise by chance.
    private const int TellingRows = 20;

    private readonly string[] _cells;
    private readonly List<double> _values;
    private readonly double[] _steps;

    public ColumnProfile(TableLayout layout, int column, NumberParser numbers)
    {
        Name = layout.Names[column];
        string[] cells = layout.Values(column);
        List<double> values = [];
        foreach (string cell in cells)
        {
            if (numbers.TryParse(cell, out double value))
            {
                values.Add(value);
            }
            else if (TextStamp.TryParse(cell, out value, out _))
            {
                values.Add(value);
                IsDate = true;
            }
            else if (IsBoolean(cell, out value))
            {
                values.Add(value);
            }
        }

        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        IsEmpty = cells.Length == 0;
        IsText = 2 * values.Count < cells.Length;
        Alternates =
            cells.Distinct().Count() is > 1 and <= 32 and var kinds
            && cells.Zip(cells.Skip(1)).Count(c => c.First != c.Second) > 2 * kinds;
        IsWhole = values.All(double.IsInteger);
        Rises = !IsText && steps.Count(step => step < 0) <= 1 + (steps.Length / 20) && steps.Any(step => step > 0);
        CouldRise = !IsText && !IsEmpty && (Rises || steps.Length == 0);
        OnlyFalls = steps.Length >= TellingRows && steps.All(step => step < 0);
        bool telling = steps.Length >= TellingRows;
        Counts = telling && IsWhole && steps.Count(step => step == 1) > 0.9 * steps.Length;
        (_cells, _values, _steps) = (cells, values, steps);
        RisesSteadily = Rises && steps.Count(step => step > 0) >= 0.9 * steps.Length;
        RisesInUnixTime = telling && Rises && TimeUnit.OfUnixTime(values[0]) is not null;
    }

    public string Name { get; }

    public bool IsEmpty { get; }

    public bool IsText { get; }

    public bool IsDate { get; }

    public bool IsWhole { get; }

    /// <summary>A few values take turns.</summary>
    public bool Alternates { get; }

    /// <summary>A few values take turns on most rows, as no label does.</summary>
    public bool Flickers =>
        Alternates
        && _cells.Length >= TellingRows
        && 2 * _cells.Zip(_cells.Skip(1)).Count(c => c.First != c.Second) > _cells.Length;

    /// <summary>It moves up and down through many values, as no counter, id or status does.</summary>
    public bool Wanders => _steps.Length >= TellingRows && IsLikeSignal(_values, _steps, IsWhole);

    /// <summary>It is named like a counter, id or status, and its values do not say otherwise.</summary>
    public bool IsBookkeeping => ColumnVocabulary.IsBookkeeping(Name, IsWhole) && !Wanders;

    /// <summary>It goes up, and falls no more often than a counter wraps.</summary>
    public bool Rises { get; }

    /// <summary>It rises, or there are too few rows to tell.</summary>
    public bool CouldRise { get; }

    public bool RisesSteadily { get; }

    /// <summary>It goes down on every row, as a timer that counts down does.</summary>
    public bool OnlyFalls { get; }

    public bool Counts { get; }

    /// <summary>It could be Unix time, perhaps stamped in bursts.</summary>
    public bool RisesInUnixTime { get; }

    public bool IsUnixTime => RisesInUnixTime && RisesSteadily;

    /// <summary>Foot switches often come as true and false.</summary>
    public static bool IsBoolean(ReadOnlySpan<char> cell, out double value)
    {
        bool isBoolean = bool.TryParse(cell, out bool closed);
        value = closed ? 1 : 0;
        return isBoolean;
    }

    // Whole numbers that jump about may be a checksum or flags, so they must also stay near the one before.
    private static bool IsLikeSignal(List<double> values, double[] steps, bool whole)
    {
        var (rises, falls) = (steps.Count(step => step > 0), steps.Count(step => step < 0));
        double typicalFall = Quantile.Of(steps.Where(step => step < 0).Select(Math.Abs), 0.5);
        double range = values.Max() - values.Min();
        return Math.Min(rises, falls) >= Math.Max(3, 0.05 * (rises + falls))
            && values.Distinct().Count() > 8
            && typicalFall < (whole ? 0.2 : 0.5) * range;
    }
}
