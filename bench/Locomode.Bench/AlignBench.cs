using System.Numerics;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Bench;

/// <summary>
/// For each person left out: spoils their set-up, aligns on 25 s of their level walking, and scores all their
/// recordings.
/// </summary>
internal static class AlignBench
{
    private const double WalkS = 25;
    private const int Repeats = 3;

    public static void Run(HeldOut held, string set)
    {
        var (model, recordings) = held;
        Console.WriteLine($"{set}: set-up | tries | changed | refused | accuracy as recorded | spoiled | aligned");
        var random = new SeededRandom(1);
        Sensor[] imus = [.. Sensor.Find(model.Channels).Where(sensor => sensor.TurningAxes.Length > 0)];
        Report("as recorded", 1, () => one => one);
        Report("each IMU turned at random", Repeats, () => Turning(() => random.Between(0, 360)));
        Report("each IMU turned by 30 degrees", Repeats, () => Turning(() => 30));
        Report("each IMU turned by 45 degrees", Repeats, () => Turning(() => 45));
        Report("in g, and velocities over 57.3", 1, () => one => InUnits(one, 1 / 9.81, 1 / 57.3));
        Report("velocities times 57.3", 1, () => one => InUnits(one, 1, 57.3));
        int largest = Mishaps.ChannelsOf(recordings[0], Quantity.Velocity).MaxBy(at => model.Parts.Guard.Deviation[at]);
        Report($"{model.Channels[largest]} negated", 1, () => one => one.Multiplied([largest], -1));
        if (imus.Length > 1)
        {
            Report("IMUs exchanged", 1, () => one => one.Exchanged(imus[0], imus[1]));
        }

        Func<Recording, Recording> Turning(Func<double> degrees)
        {
            Quaternion[] turns = [.. imus.Select(imu => RandomTurn(imu, degrees(), random))];
            return one => imus.Zip(turns).Aggregate(one, (turned, pair) => turned.Turned(pair.First, pair.Second));
        }

        void Report(string name, int repeats, Func<Func<Recording, Recording>> draw)
        {
            Outcome[] tries =
            [
                .. Enumerable
                    .Repeat(recordings.GroupBy(one => one.Subject), repeats)
                    .SelectMany(people => people)
                    .Select(person => Try(model, [.. person], draw())),
            ];
            Outcome[] done = [.. tries.Where(one => one.Aligned is not null)];
            double?[] scores =
            [
                done.Average(one => one.AsRecorded),
                done.Average(one => one.Spoiled),
                done.Average(one => one.Aligned),
            ];
            Console.WriteLine(
                $"| {name} | {tries.Length} | {done.Count(one => one.Changed)} | {tries.Length - done.Length} | "
                    + $"{string.Join(" | ", scores.Select(score => NumberText.Figure(score)))} |"
            );
        }
    }

    private static Quaternion RandomTurn(Sensor imu, double degrees, SeededRandom random)
    {
        Vector3 axis = default;
        Array.ForEach(imu.TurningAxes, one => axis[one] = (float)random.Normal());
        return Quaternion.CreateFromAxisAngle(Vector3.Normalize(axis), float.DegreesToRadians((float)degrees));
    }

    private static Recording InUnits(Recording recording, double acceleration, double velocity) =>
        recording
            .Multiplied(Mishaps.ChannelsOf(recording, Quantity.Acceleration), acceleration)
            .Multiplied(Mishaps.ChannelsOf(recording, Quantity.Velocity), velocity);

    private static Outcome Try(Model model, Recording[] person, Func<Recording, Recording> mishap)
    {
        var run = new TrainingRun();
        Recording[] spoiled = [.. person.Select(mishap)];
        try
        {
            var result = Realignment.Run(model, [.. Walk(model, spoiled)], run);
            return new(
                Score(model, person),
                Score(model, spoiled),
                Score(result.Model, spoiled),
                result.Differences.Length > 0
            );
        }
        catch (InputException refusal)
        {
            Console.Error.WriteLine($"{person[0].Subject}: {refusal.Message}");
            return new(null, null, null, false);
        }

        double? Score(Model one, Recording[] recordings) => Evaluation.Of(one, recordings, run).Pooled.Accuracy;
    }

    private static IEnumerable<Recording> Walk(Model model, Recording[] person)
    {
        double leftS = WalkS;
        foreach (var recording in person.Select(one => model.IsPhaseModel ? one.WithLabels(_ => "") : one))
        {
            foreach (var episode in recording.Episodes().Where(one => one.Label == model.Parts.Walk!.Label))
            {
                int rows = Math.Min(episode.Rows, (int)(leftS / recording.PeriodS));
                if (rows * recording.PeriodS > 3)
                {
                    leftS -= rows * recording.PeriodS;
                    yield return recording.Slice(episode.Start, episode.Start + rows);
                }
            }
        }
    }

    private sealed record Outcome(double? AsRecorded, double? Spoiled, double? Aligned, bool Changed);
}
