using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Bench;

/// <summary>
/// Gives a model input that it cannot judge, from people left out: wrongly worn sensors, and the movements in the set
/// SET-other if there is one. Slow walking and drifted cells, which it should judge, follow.
/// </summary>
internal static class UnfamiliarBench
{
    private const double BeforeS = 4;
    private const double WatchedS = 4;

    public static void Run(HeldOut held, string set)
    {
        var (model, recordings) = held;
        Console.WriteLine($"{set}: input | accuracy | wrong and ok % | unfamiliar % | fault % | median s to notice");
        Report(model, "usual", recordings);
        foreach (var (name, mishap) in SetUps(model, recordings))
        {
            Report(model, name, [.. recordings.Select(mishap)], Onsets(model, recordings, mishap));
        }

        foreach (var movement in OtherMovements(held, set))
        {
            Report(model, movement.Key, [.. movement], Onsets(model, recordings, [.. movement]));
        }

        Report(model, "three quarters", [.. recordings.Select(one => one.Slowed(0.75, shrunk: true))]);
        Report(model, "half speed", [.. recordings.Select(one => one.Slowed(0.5, shrunk: false))]);
        Report(model, "half speed, velocities halved", [.. recordings.Select(one => one.Slowed(0.5, shrunk: true))]);
        if (model.Parts.Guard.Unloading is not null)
        {
            Report(model, "cells 15 high", [.. recordings.Select(one => one.Raised(15))]);
        }
    }

    private static IEnumerable<(string Name, Func<Recording, Recording> Mishap)> SetUps(
        Model model,
        Recording[] recordings
    )
    {
        Sensor[] imus = [.. Sensor.Find(model.Channels).Where(sensor => sensor.TurningAxes.Length > 0)];
        foreach (var (imu, axis) in imus.SelectMany(imu => imu.TurningAxes.Select(axis => (imu, axis))))
        {
            foreach (int degrees in new[] { 90, 180 })
            {
                string name = $"IMU {imu.Place} turned {degrees} about {(char)('x' + axis)}";
                yield return (name, one => one.Turned(imu, Mishaps.About(axis, degrees)));
            }
        }

        if (imus.Length > 1)
        {
            yield return ("IMUs exchanged", one => one.Exchanged(imus[0], imus[1]));
        }

        if (recordings[0].Values.All(float.IsInteger))
        {
            yield return ("unsigned counts", one => one.Unsigned());
        }

        if (Mishaps.ChannelsOf(recordings[0], Quantity.Acceleration) is [_, ..] accelerations)
        {
            yield return ("accelerations 9.81 times too small", one => one.Multiplied(accelerations, 1 / 9.81));
        }
    }

    private static IEnumerable<IGrouping<string, Recording>> OtherMovements(HeldOut held, string set)
    {
        string folder = $"{Path.TrimEndingDirectorySeparator(set)}-other";
        var others = Directory.Exists(folder) ? DataSet.Load([folder], new ReadOptions(), _ => { }) : [];
        return others
            .Where(one => held.Recordings.Subjects().Contains(one.Subject))
            .GroupBy(one => one.Labels.OfType<string>().First());
    }

    // Stretches of usual walking, each going on with the mishap.
    private static IEnumerable<(Recording Before, Recording After)> Onsets(
        Model model,
        Recording[] recordings,
        Func<Recording, Recording> mishap
    ) =>
        Walks(model, recordings)
            .Select(walk => (walk.Slice(0, Rows(walk, BeforeS)), mishap(walk.Slice(Rows(walk, BeforeS), walk.Rows))));

    private static IEnumerable<(Recording Before, Recording After)> Onsets(
        Model model,
        Recording[] usual,
        Recording[] other
    ) =>
        Walks(model, usual)
            .Zip(Stretches(other, _ => true, WatchedS), (walk, movement) =>
                (walk.Slice(0, Rows(walk, BeforeS)), movement)
            );

    private static IEnumerable<Recording> Walks(Model model, Recording[] recordings) =>
        model.IsPhaseModel
            ? Stretches([.. recordings.Select(one => one.WithLabels(_ => ""))], _ => true, BeforeS + WatchedS)
            : Stretches(recordings, label => label == model.Parts.Walk!.Label, BeforeS + WatchedS);

    private static IEnumerable<Recording> Stretches(
        Recording[] recordings,
        Func<string, bool> wanted,
        double seconds
    ) =>
        from recording in recordings
        from episode in recording.Episodes()
        where episode.Label is not null && wanted(episode.Label)
        let rows = Rows(recording, seconds)
        from number in Enumerable.Range(0, Math.Min(8, episode.Rows / rows))
        select recording.Slice(episode.Start + (number * rows), episode.Start + ((number + 1) * rows));

    private static int Rows(Recording recording, double seconds) => (int)(seconds / recording.PeriodS);

    // As long as it is watched, if it is not noticed.
    private static double NoticedAfterS(Model model, Recording before, Recording after)
    {
        var joined = before with
        {
            TimesS = [.. Enumerable.Range(0, before.Rows + after.Rows).Select(row => row * before.PeriodS)],
            Values = [.. before.Values, .. after.Values],
        };
        var decisions = Playback.Of(model, joined).Decisions[before.Rows..];
        int noticed = Array.FindIndex(decisions, decision => decision.Reason >= DecisionReason.Unfamiliar);
        return noticed < 0 ? WatchedS : noticed * before.PeriodS;
    }

    private static void Report(
        Model model,
        string name,
        Recording[] recordings,
        IEnumerable<(Recording Before, Recording After)>? onsets = null
    )
    {
        var scores = Evaluation.Of(model, recordings, new TrainingRun()).Pooled;
        double? noticedS = Quantile.Median(
            onsets?.Take(100).Select(one => NoticedAfterS(model, one.Before, one.After)) ?? []
        );
        double?[] shares =
        [
            scores.Accuracy,
            scores.WrongOkShare,
            scores.Share(DecisionReason.Unfamiliar),
            scores.Share(DecisionStatus.Fault),
        ];
        string noticed = noticedS >= WatchedS ? $"over {WatchedS}" : NumberText.Figure(noticedS);
        Console.WriteLine(
            $"| {name} | {string.Join(" | ", shares.Select(share => NumberText.Figure(share)))} | {noticed} |"
        );
    }
}
