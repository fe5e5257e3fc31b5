using Locomode.Data.Clocks;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>An unbroken part of a recording on an even clock, with what is known of its strides.</summary>
internal sealed class Stretch
{
    /// <summary>Enough for the harmonics that people share, even of a quick stride.</summary>
    public const double RateHz = 25;

    // A channel that keeps less of its deviation than this in a tick's mean is raw EMG.
    private const double LeastSlowShare = 0.4;

    private readonly double _firstTickS;

    private Stretch(Recording recording, int start, int end, bool[] isRawEmg)
    {
        Recording = recording;
        Start = start;
        End = end;
        _firstTickS = recording.TimesS[start] + Math.Max(0, (1 / RateHz) - recording.PeriodS) / 2;
        Ticks = TickOf(end - 1) + 1;
        float[][] columns = recording.Slice(start, end).Columns();

        // This makes wrapping angles and quaternions continuous.
        _ = new Orientations(recording.Channels, columns);
        Values = [.. columns.Zip(isRawEmg, Signal)];
        Periods = new double[Ticks];
        Phases = new double[Ticks];
        IsWalking = new bool[Ticks];
    }

    public Recording Recording { get; }

    public int Start { get; }

    public int End { get; }

    public int Ticks { get; }

    /// <summary>[channel][tick], in the recording's units.</summary>
    public double[][] Values { get; }

    /// <summary>[channel][tick], about the local mean and in the person's deviations.</summary>
    public double[][] Swings { get; set; } = [];

    /// <summary>The length of a stride at each tick, in ticks.</summary>
    public double[] Periods { get; }

    /// <summary>The strides gone by at each tick, with their fraction.</summary>
    public double[] Phases { get; }

    public bool[] IsWalking { get; }

    /// <summary>For each channel, whether its size and not its value follows the stride, in most recordings.</summary>
    public static bool[] RawEmgIn(IReadOnlyList<Recording> recordings)
    {
        return
        [
            .. recordings[0].Channels.Select((_, channel) => Quantile.Median(SlowShares(channel)) < LeastSlowShare),
        ];

        IEnumerable<double> SlowShares(int channel) =>
            from recording in recordings
            let column = recording.Column(channel)
            let ticks = column.Chunk(Math.Max(1, (int)((recording.RateHz ?? 0) / RateHz)))
            let share = Moments.Of(ticks.Select(tick => (float)Moments.Of(tick).Mean)).Deviation
                / Moments.Of(column).Deviation
            where double.IsFinite(share)
            select share;
    }

    public static IEnumerable<Stretch> In(Recording recording, bool[] isRawEmg)
    {
        int start = 0;
        for (int row = 1; row <= recording.Rows; row++)
        {
            if (row == recording.Rows || recording.BreaksBefore(row))
            {
                if (recording.TimesS[row - 1] - recording.TimesS[start] >= StrideTimes.ShortestS)
                {
                    yield return new Stretch(recording, start, row, isRawEmg);
                }

                start = row;
            }
        }
    }

    /// <summary>The phase at a row of the recording; NaN outside the walking.</summary>
    public double PhaseAt(int row)
    {
        double place = (Recording.TimesS[row] - _firstTickS) * RateHz;
        int before = Math.Clamp((int)place, 0, Ticks - 2);
        return IsWalking[before] && IsWalking[before + 1]
            ? double.Lerp(Phases[before], Phases[before + 1], place - before)
            : double.NaN;
    }

    /// <summary>The runs of ticks on which the person is taken to walk.</summary>
    public IEnumerable<(int Start, int End)> Bouts()
    {
        int start = Array.IndexOf(IsWalking, true);
        while (start >= 0)
        {
            int end = Array.IndexOf(IsWalking, false, start) is >= 0 and var stop ? stop : Ticks;
            yield return (start, end);
            start = Array.IndexOf(IsWalking, true, end);
        }
    }

    private int TickOf(int row) => (int)(((Recording.TimesS[row] - Recording.TimesS[Start]) * RateHz) + 1e-4);

    private double[] Signal(float[] column, bool isRawEmg)
    {
        float mean = (float)Moments.Of(column).Mean;
        return Means(isRawEmg ? Array.ConvertAll(column, value => Math.Abs(value - mean)) : column);
    }

    // A tick with no value holds the one before.
    private double[] Means(float[] column)
    {
        double[] means = new double[Ticks];
        int[] counts = new int[Ticks];
        for (int row = Start; row < End; row++)
        {
            if (float.IsFinite(column[row - Start]))
            {
                int tick = Math.Clamp(TickOf(row), 0, Ticks - 1);
                means[tick] += column[row - Start];
                counts[tick]++;
            }
        }

        double last = Array.Find(column, float.IsFinite);
        for (int tick = 0; tick < Ticks; tick++)
        {
            last = counts[tick] > 0 ? means[tick] / counts[tick] : last;
            means[tick] = last;
        }

        return means;
    }
}
