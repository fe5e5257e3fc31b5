using System.Numerics;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Learning.Analysis.Gait;

/// <summary>One stride: the row at which each phase starts, and then the row of the next initial contact.</summary>
internal sealed record Stride(Recording Recording, int[] Events)
{
    public double StartS => Recording.TimesS[Events[0]];

    public double DurationS => Recording.TimesS[Events[^1]] - StartS;

    public double PhaseS(int phase) => Recording.TimesS[Events[phase + 1]] - Recording.TimesS[Events[phase]];
}

/// <summary>The strides of a recording that can be measured, and how many cannot.</summary>
/// <param name="Steady">Those of straight, steady walking.</param>
/// <param name="Irregular">Cycles of the phases that are pauses, turns or out of order.</param>
/// <param name="Lost">About how many fell where the phase was not known.</param>
internal sealed record FoundStrides(List<Stride> Steady, int Irregular, int Lost);

/// <summary>Finds the strides of straight, steady walking in a recording labelled with phases.</summary>
internal static class StrideFinder
{
    private const double LongestS = 6;

    // To count lost strides by, where none was seen whole.
    private const double CommonStrideS = 1.2;

    private const int Neighbours = 3;

    // Steady strides vary by a few percent even in Parkinson's disease; starts, stops and turns by far more.
    private const double LargestDeparture = 0.25;

    // Of all a sensor's rotation in a stride, the share about the vertical that makes it a turn: some 45 degrees.
    private const double TurningShare = 0.25;

    /// <param name="recording">
    /// Unlabelled where the phase is not known, and also excluded where the wearer rests.
    /// </param>
    /// <param name="phases">From initial contact.</param>
    public static FoundStrides In(Recording recording, string[] phases)
    {
        var all = Strides.Of(recording, phases[0]).ToList();
        var starts = recording.Episodes().Select(episode => episode.Start).ToList();
        List<Stride> ordered = [];
        foreach (var (start, end) in all)
        {
            int[] events = [.. starts[starts.BinarySearch(start)..(starts.BinarySearch(end) + 1)]];

            // A phase that flickers back for a moment starts where it first did.
            int[] firsts = [.. events[..^1].DistinctBy(row => recording.Labels[row]), end];
            if (firsts[..^1].Select(row => recording.Labels[row]).SequenceEqual(phases))
            {
                ordered.Add(new Stride(recording, firsts));
            }
        }

        double[] durationsS = [.. ordered.Select(stride => stride.DurationS)];
        var imu = Imu(recording.Channels);
        List<Stride> steady =
        [
            .. ordered
                .Where((_, index) => IsLikeNeighbours(durationsS, index))
                .Where(stride => imu is null || !Turns(stride, imu.Value.Accelerometer, imu.Value.Gyroscope)),
        ];
        double usualS = Quantile.Median(steady.Select(stride => stride.DurationS)) ?? CommonStrideS;
        int[] edges = [0, .. all.SelectMany(stride => new[] { stride.Start, stride.End }), recording.Rows];
        int lost = edges.Chunk(2).Sum(between => LostStrides.Between(recording, between[0], between[1], usualS));
        return new FoundStrides(steady, all.Count - steady.Count, lost);
    }

    // Those before it or those after will do, so that a change of pace loses nothing.
    private static bool IsLikeNeighbours(double[] durationsS, int index)
    {
        double ownS = durationsS[index];
        double[] before = durationsS[Math.Max(0, index - Neighbours)..index];
        double[] after = durationsS[(index + 1)..Math.Min(durationsS.Length, index + 1 + Neighbours)];
        bool isAlone = durationsS.Length == 1;
        return ownS < LongestS && (isAlone || IsLike(before) || IsLike(after) || IsLike([.. before, ownS, .. after]));

        // One neighbour alone may be the other half of a stride that was cut in two.
        bool IsLike(double[] others) =>
            others.Length > 1
            && Quantile.Median(others) is double usualS
            && Math.Abs(ownS - usualS) <= LargestDeparture * usualS;
    }

    private static (int[] Accelerometer, int[] Gyroscope)? Imu(string[] channels)
    {
        foreach (var sensor in Sensor.Find(channels))
        {
            int[]? Triad(Quantity quantity) =>
                Array.Find(sensor.Readings, one => one.Quantity == quantity && one.Channels.Length == 3)?.Channels;
            if (Triad(Quantity.Acceleration) is { } accelerometer && Triad(Quantity.Velocity) is { } gyroscope)
            {
                return (accelerometer, gyroscope);
            }
        }

        return null;
    }

    // Over a whole stride the mean acceleration points up, and the leg's swing cancels out. What is left is heading.
    private static bool Turns(Stride stride, int[] accelerometer, int[] gyroscope)
    {
        Vector3 up = default;
        Vector3 rotation = default;
        double travel = 0;
        for (int row = stride.Events[0]; row < stride.Events[^1]; row++)
        {
            var sample = stride.Recording.Sample(row);
            var rate = new Vector3(sample[gyroscope[0]], sample[gyroscope[1]], sample[gyroscope[2]]);
            up += new Vector3(sample[accelerometer[0]], sample[accelerometer[1]], sample[accelerometer[2]]);
            rotation += rate;
            travel += rate.Length();
        }

        return Math.Abs(Vector3.Dot(rotation, Vector3.Normalize(up))) > TurningShare * travel;
    }
}
