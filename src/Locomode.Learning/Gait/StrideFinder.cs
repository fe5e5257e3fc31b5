using System.Numerics;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Gait;

/// <summary>One stride: the row at which each phase starts, and then the row of the next initial contact.</summary>
internal sealed record Stride(Recording Recording, int[] Events)
{
    public double StartS => Recording.TimesS[Events[0]];

    public double DurationS => Recording.TimesS[Events[^1]] - StartS;

    public double PhaseS(int phase) => Recording.TimesS[Events[phase + 1]] - Recording.TimesS[Events[phase]];
}

/// <summary>Finds the strides of straight, steady walking in a recording labelled with phases.</summary>
internal static class StrideFinder
{
    private const double LongestS = 4;

    // Steady strides vary by a few percent even in Parkinson's disease; starts, stops and turns by far more.
    private const double LargestDeparture = 0.25;

    // Of all a sensor's rotation in a stride, the share about the vertical that makes it a turn: some 45 degrees.
    private const double TurningShare = 0.25;

    /// <summary>The strides, and how many others were passed over as pauses, turns or out of order.</summary>
    public static (List<Stride> Strides, int PassedOver) In(Recording recording, string[] phases)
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

        double usualS = Quantile.Of(
            ordered.Select(stride => stride.DurationS).Where(seconds => seconds < LongestS),
            0.5
        );
        var imu = Imu(recording.Channels);
        List<Stride> steady =
        [
            .. ordered
                .Where(stride => Math.Abs(stride.DurationS - usualS) <= LargestDeparture * usualS)
                .Where(stride => imu is null || !Turns(stride, imu.Value.Accelerometer, imu.Value.Gyroscope)),
        ];
        return (steady, all.Count - steady.Count);
    }

    private static (int[] Accelerometer, int[] Gyroscope)? Imu(string[] channels)
    {
        foreach (int[][] sensor in Axes.TriadsBySensor(channels))
        {
            int[]? Triad(string word) =>
                Array.Find(sensor, triad => channels[triad[0]].Contains(word, StringComparison.OrdinalIgnoreCase));
            if (Triad("acc") is { } accelerometer && Triad("gyr") is { } gyroscope)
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
