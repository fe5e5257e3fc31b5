using Locomode.Data.Choices;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using MathNet.Numerics.Interpolation;

namespace Locomode.Data.Labelling;

/// <summary>Finds when feet touch the ground from their forces or switches.</summary>
/// <param name="source">Which columns show what, by their names in full.</param>
/// <param name="recording">The rows.</param>
/// <param name="columns">Those columns.</param>
internal sealed class ContactSignals(PhaseSource source, Recording recording, NumberColumn[] columns)
{
    // Long enough to hold a whole slow stride, and so both rest and load.
    private const double WindowS = 3;
    private const double ContactShare = 0.1;

    // Within this share of the range, a level counts as another.
    private const double Near = 0.05;

    // Swing is some 40% of a walking stride, and 25% of a very slow one.
    private const double LeastSwingShare = 0.1;
    private const double MostSwingShare = 0.5;

    /// <summary>A phase for each row.</summary>
    public string?[] Phases() =>
        source.Contact.Length == 0
            ? ContactPhases.OfHeelAndToe(Touching(source.Heel), Touching(source.Toe), recording.TimesS)
            : ContactPhases.Of(
                Touching(source.Contact),
                source.Other.Length > 0 ? Touching(source.Other) : null,
                recording.TimesS
            );

    /// <summary>
    /// A switch looks the same either way up, so only its phases can show that it is taken the wrong way.
    /// </summary>
    public string[] Doubts(string?[] phases)
    {
        bool areSwitches = columns.All(column => column.Values.Where(float.IsFinite).Distinct().Take(3).Count() == 2);
        if (source.IsLowUnderLoad is not null || !areSwitches)
        {
            return [];
        }

        double swing =
            (double)phases.Count(phase => phase == "swing") / Math.Max(1, phases.Count(phase => phase is not null));
        string share = swing > MostSwingShare ? "over half" : "hardly any";
        return swing is >= LeastSwingShare and <= MostSwingShare
            ? []
            :
            [
                $"by {Names.List(source.Columns)} the foot is in the air for {share} of a stride, unlike in walking. "
                    + "If the switch is the other way up, give phases 'under_load: low' or 'high'",
            ];
    }

    // A foot in the air gives a flat signal. An end of the range at zero is that; otherwise the flatter end is.
    private static bool RestsHigh(Stretch whole, List<Stretch> strides)
    {
        bool highIsNearerZero = Math.Abs(whole.High) < Math.Abs(whole.Low);
        if (Math.Min(Math.Abs(whole.Low), Math.Abs(whole.High)) <= Near * whole.Range || strides.Count == 0)
        {
            return highIsNearerZero;
        }

        double atLow = Quantile.Of(strides.Select(stride => stride.ShareNear(stride.Low)), 0.5);
        double atHigh = Quantile.Of(strides.Select(stride => stride.ShareNear(stride.High)), 0.5);
        var (nearerZero, other) = highIsNearerZero ? (atHigh, atLow) : (atLow, atHigh);
        return highIsNearerZero != (nearerZero < 0.25 && other > 1.4 * nearerZero);
    }

    // The stretches with steps in them. Standing has no rest to go by.
    private static List<Stretch> Strides(double[] load, double periodS)
    {
        int rows = (int)Math.Clamp(WindowS / periodS, 20, Math.Max(20, load.Length));
        List<Stretch> all =
        [
            .. load.Chunk(rows)
                .Select((chunk, index) => new Stretch(chunk, index * rows))
                .Where(stretch => stretch.Known.Length > rows / 2),
        ];
        double usualRange = Quantile.Of(all.Select(stretch => stretch.Range), 0.9);
        return all.FindAll(stretch => stretch.Range > 0.6 * usualRange);
    }

    // The rest level at each row, by lines between the strides' own. It is steady unless it plainly drifts.
    private static Func<int, double> Thresholds(Stretch whole, List<Stretch> strides)
    {
        double[] rests =
        [
            .. strides.Select(
                (stride, index) =>
                    index == 0 || index == strides.Count - 1
                        ? stride.Low
                        : Quantile.Of(strides[(index - 1)..(index + 2)].Select(near => near.Low), 0.5)
            ),
        ];
        if (rests.Length < 2 || rests.Max() - rests.Min() < Near * whole.Range)
        {
            return _ => whole.Low + (ContactShare * whole.Range);
        }

        double margin = ContactShare * Quantile.Of(strides.Select(stride => stride.Range), 0.5);
        var line = LinearSpline.InterpolateSorted([.. strides.Select(stride => stride.RestRow)], rests);
        double reach = strides[0].Known.Length;
        return row =>
            margin + line.Interpolate(Math.Clamp(row, strides[0].RestRow - reach, strides[^1].RestRow + reach));
    }

    private bool?[] Touching(string[] names)
    {
        var added = Array.FindAll(columns, column => names.Contains(column.Name));
        double[] load =
        [
            .. Enumerable.Range(0, recording.Rows).Select(row => added.Sum(column => (double)column.Values[row])),
        ];
        var whole = new Stretch(load, 0);
        double? given = source.Threshold;
        if (source.IsLowUnderLoad ?? RestsHigh(whole, Strides(load, recording.PeriodS)))
        {
            // For a force that is negative under load, 50 and -50 are the same threshold.
            given = given > whole.High ? given : -given;
            load = Array.ConvertAll(load, value => -value);
            whole = new Stretch(load, 0);
        }

        var threshold = given is double level ? _ => level : Thresholds(whole, Strides(load, recording.PeriodS));
        return ContactPhases.WithoutChatter(
            [.. load.Select((value, row) => double.IsFinite(value) ? value > threshold(row) : (bool?)null)],
            recording.TimesS
        );
    }

    private sealed class Stretch(double[] load, int firstRow)
    {
        public double[] Known { get; } = [.. load.Where(double.IsFinite).Order()];

        public double Low => Quantile.OfSorted(Known, 0.02);

        public double High => Quantile.OfSorted(Known, 0.98);

        public double Range => High - Low;

        /// <summary>Where it is at its low level.</summary>
        public double RestRow => firstRow + Array.FindIndex(load, value => value <= Low);

        public double ShareNear(double level) =>
            (double)Known.Count(value => Math.Abs(value - level) <= Near * Range) / Known.Length;
    }
}
