using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Recordings;
using Locomode.Learning.Numerics;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>The cycle that <see cref="CycleFinder"/> found in some recordings. It is model-labelled.</summary>
internal sealed class FoundCycle
{
    /// <summary>The name of the column that it is given as.</summary>
    public const string Column = "cycle";

    /// <summary>Of the mean stride: as fine as the ticks of a slow walk.</summary>
    public const int Points = 50;

    // A channel must go with the stride by this share of its variance for its peak to have a place.
    private const double LeastExplained = 0.05;

    // A peak is clear if it is this many deviations above all that lies over a sixth of a stride away.
    private const double LeastLead = 0.1;
    private const int PeakPoints = Points / 6;

    private readonly ILookup<Recording, Stretch> _stretches;
    private readonly IReadOnlyList<Recording> _recordings;
    private readonly double _zeroPhase;

    public FoundCycle(IReadOnlyList<Recording> recordings, Stretch[] stretches, CycleZero? zero)
    {
        _stretches = stretches.ToLookup(
            stretch => stretch.Recording,
            (IEqualityComparer<Recording>)ReferenceEqualityComparer.Instance
        );
        _recordings = recordings;
        string[] channels = Channels;
        double[][] swings =
        [
            .. channels.Select((_, channel) => Mean(stretches, stretch => stretch.Swings[channel], 0)),
        ];
        double[] explained = Array.ConvertAll(swings, points => points.Average(value => value * value));

        int clearest = Enumerable.Range(0, channels.Length).MaxBy(channel => Lead(swings[channel]));
        Zero = zero ?? new CycleZero(AtMaximum: true, channels[clearest]);
        int chosen = Zero.ChannelIn(channels);
        if (zero is not null && explained[chosen] < LeastExplained)
        {
            throw new InputException(
                $"'{Zero.Channel}' does not go with the stride, so it cannot set the cycle's zero. "
                    + $"'{channels[clearest]}' does."
            );
        }

        double[] upright = Array.ConvertAll(swings[chosen], value => Zero.AtMaximum ? value : -value);
        _zeroPhase = Peak(upright);
        MeanStride =
        [
            .. channels.Select((_, channel) => Mean(stretches, stretch => stretch.Values[channel], _zeroPhase)),
        ];
        Strides = (int)
            stretches.Sum(stretch =>
                stretch.Bouts().Sum(bout => stretch.Phases[bout.End - 1] - stretch.Phases[bout.Start])
            );
        WalkingShare = Math.Min(
            1,
            stretches.Sum(stretch => stretch.IsWalking.Count(walks => walks))
                / Stretch.RateHz
                / recordings.Sum(one => one.DurationS)
        );
        string unclear =
            $"'{Zero.Channel}' has no single clear peak, so other recordings may put zero elsewhere in the stride";
        Warnings =
        [
            .. Lead(upright) < LeastLead ? [unclear] : Array.Empty<string>(),
            .. OddWalkers.Warnings(recordings.Subjects(), stretches, channels),
        ];
    }

    public string[] Channels => _recordings[0].Channels;

    public CycleZero Zero { get; }

    /// <summary>[channel][point], from zero, in the recordings' units.</summary>
    public double[][] MeanStride { get; }

    public int Strides { get; }

    public double WalkingShare { get; }

    public string[] Warnings { get; }

    public string Summary =>
        $"found {Strides} strides in {100 * WalkingShare:F0}% of the time, and left out the rest. "
        + $"The cycle is model-labelled, with zero at the {(Zero.AtMaximum ? "maximum" : "minimum")} of "
        + $"{Zero.Channel} in the mean stride (--cycle-zero {Zero})";

    /// <summary>Choices under which the recordings are read with an empty cycle, whatever column they have.</summary>
    public static ReadChoices MakeRoom(ReadChoices choices) =>
        choices.Outputs.Any(output => output.Kind == OutputKind.Cycle)
            ? throw new UsageException("The cycle is either found or read from a column. Ask for one of the two.")
            : choices with
            {
                Outputs = OutputChoice.Or(
                    choices.Outputs,
                    [new(OutputKind.Cycle, Column) { MayLack = true, IsWithheld = true }]
                ),
            };

    /// <summary>The cycle on each row of one of the recordings, from 0 to 1; NaN outside the walking.</summary>
    public float[] Of(int index)
    {
        var recording = _recordings[index];
        float[] cycle = [.. Enumerable.Repeat(float.NaN, recording.Rows)];
        foreach (var stretch in _stretches[recording])
        {
            for (int row = stretch.Start; row < stretch.End; row++)
            {
                cycle[row] = (float)Fraction(stretch.PhaseAt(row) - _zeroPhase) % 1;
            }
        }

        return cycle;
    }

    private static double Fraction(double phase) => phase - Math.Floor(phase);

    // Each tick is shared between the two points around it.
    private static double[] Mean(Stretch[] stretches, Func<Stretch, double[]> valuesOf, double fromPhase)
    {
        double[] sums = new double[Points];
        double[] counts = new double[Points];
        foreach (var stretch in stretches)
        {
            double[] values = valuesOf(stretch);
            foreach (int tick in Enumerable.Range(0, stretch.Ticks).Where(tick => stretch.IsWalking[tick]))
            {
                double place = Points * Fraction(stretch.Phases[tick] - fromPhase);
                Add((int)place, 1 - Fraction(place), values[tick]);
                Add((int)place + 1, Fraction(place), values[tick]);
            }
        }

        return [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : sums.Sum() / counts.Sum())];

        void Add(int point, double share, double value)
        {
            sums[point % Points] += share * value;
            counts[point % Points] += share;
        }
    }

    private static double Lead(double[] points)
    {
        int top = Array.IndexOf(points, points.Max());
        return points[top] - points.Where((_, at) => Math.Abs(Math.IEEERemainder(at - top, Points)) > PeakPoints).Max();
    }

    private static double Peak(double[] points)
    {
        int top = Array.IndexOf(points, points.Max());
        return (top + Parabola.Top(points[(top + Points - 1) % Points], points[top], points[(top + 1) % Points]))
            / Points;
    }
}
