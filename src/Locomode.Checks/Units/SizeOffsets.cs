using Locomode.Data.Statistics;

namespace Locomode.Checks.Units;

/// <summary>
/// How much larger than usual something is in each recording, as a logarithm. Recordings are compared label by label,
/// since one of sitting differs from one of stairs with nothing wrong at all.
/// </summary>
/// <param name="Offsets">NaN for a recording that gives no size.</param>
/// <param name="IsTelling">
/// False where it hardly moves, as a gyroscope in sitting, so that its size is much by chance.
/// </param>
internal sealed record SizeOffsets(double[] Offsets, bool[] IsTelling)
{
    // A label in which the size is under this share of the liveliest label's is one of rest.
    private const double LeastShare = 0.35;

    /// <param name="parts">Each recording's, in the order of the set.</param>
    /// <param name="size">Of a part; 0 or NaN if it has none.</param>
    public static SizeOffsets Of(LabelPart[][] parts, Func<LabelPart, double> size)
    {
        Cell[][] cells = Array.ConvertAll(parts, own =>
            Array.FindAll(Array.ConvertAll(own, part => new Cell(part, Math.Log(size(part)))), cell =>
                double.IsFinite(cell.Size)
            )
        );
        var byLabel = cells.SelectMany(own => own).GroupBy(cell => cell.Part.Label).ToList();
        var byPerson = cells.SelectMany(own => own).GroupBy(cell => cell.Part.Subject).ToList();

        // People and labels are fitted in turn, so that half of the people may be in other units.
        var labels = byLabel.ToDictionary(same => same.Key, same => same.Average(cell => cell.Size));
        for (int round = 0; round < 2 && labels.Count > 1; round++)
        {
            var people = byPerson.ToDictionary(
                own => own.Key,
                own => Median(own.Select(cell => cell.Size - labels[cell.Part.Label]))
            );
            labels = byLabel.ToDictionary(
                same => same.Key,
                same => Median(same.Select(cell => cell.Size - people[cell.Part.Subject]))
            );
        }

        // A label of a single recording is as usual as can be, and so says nothing.
        var shared = byLabel.Where(same => same.Count() > 1).Select(same => same.Key).ToHashSet();
        double least = shared.Select(label => labels[label]).DefaultIfEmpty().Max() + Math.Log(LeastShare);
        double[] offsets = new double[cells.Length];
        bool[] isTelling = new bool[cells.Length];
        for (int at = 0; at < cells.Length; at++)
        {
            var known = Array.FindAll(cells[at], cell => shared.Contains(cell.Part.Label));
            var lively = Array.FindAll(known, cell => labels[cell.Part.Label] >= least);
            isTelling[at] = lively.Length > 0;
            offsets[at] = WeightedMedian(isTelling[at] ? lively : known, cell => cell.Size - labels[cell.Part.Label]);
        }

        return new SizeOffsets(offsets, isTelling);
    }

    /// <summary>With zero at the median of some of the recordings.</summary>
    public SizeOffsets CentredOn(int[] usual)
    {
        double zero = Quantile.Median(usual.Select(at => Offsets[at]).Where(double.IsFinite)) ?? 0;
        return this with { Offsets = Array.ConvertAll(Offsets, offset => offset - zero) };
    }

    private static double Median(IEnumerable<double> values) => Quantile.Of(values, 0.5);

    private static double WeightedMedian(Cell[] cells, Func<Cell, double> value)
    {
        double left = cells.Sum(cell => cell.Part.Seconds) / 2;
        return cells is [] ? double.NaN : value(cells.OrderBy(value).First(cell => (left -= cell.Part.Seconds) <= 0));
    }

    private sealed record Cell(LabelPart Part, double Size);
}
