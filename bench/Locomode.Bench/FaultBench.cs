using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Bench;

/// <summary>
/// Injects each kind of fault into real recordings of people left out, and follows what the recogniser does.
/// </summary>
internal static class FaultBench
{
    private const double FaultS = 1.5;
    private const double BeforeS = 0.5;
    private const double AfterS = 0.5;
    private const int Trials = 200;

    private static readonly string[] Kinds =
    [
        "one lost sample",
        "empty values",
        "all zeros",
        "all frozen",
        "one frozen",
        "spikes",
        "clipping",
        "lost packets",
        "clock jump",
    ];

    public static void Run(HeldOut held, string set)
    {
        var (model, all) = held;
        Recording[] recordings = [.. all.Where(recording => recording.DurationS > BeforeS + FaultS + AfterS + 0.2)];
        Console.WriteLine(
            $"{set}: fault | flagged in 500 ms % | median ms | trusted again % | wrong, healthy % | "
                + "wrong and not flagged % | points lost where not flagged in 500 ms"
        );
        foreach (string kind in Kinds)
        {
            var random = new SeededRandom(1);
            Trial[] trials =
            [
                .. Enumerable
                    .Range(0, Trials)
                    .Select(_ => Try(model, recordings[random.Below(recordings.Length)], kind, random)),
            ];
            double? lost = trials
                .Where(one => !(one.FlaggedS <= 0.5))
                .Average(one => (double?)one.UnflaggedWrong - one.HealthyWrong);
            double? medianS = Quantile.Median(trials.Select(one => one.FlaggedS).OfType<double>());
            Console.WriteLine(
                $"| {kind} | {trials.Average(one => one.FlaggedS <= 0.5 ? 100 : 0):F0} "
                    + $"| {NumberText.Figure(1000 * medianS, 0)} "
                    + $"| {trials.Average(one => one.Recovered ? 100 : 0):F0} | "
                    + $"{trials.Average(one => one.HealthyWrong):F1} "
                    + $"| {trials.Average(one => one.UnflaggedWrong):F1} | {NumberText.Figure(lost, 1)} |"
            );
        }
    }

    private static Trial Try(Model model, Recording whole, string kind, SeededRandom random)
    {
        int Rows(double seconds) => (int)(seconds / whole.PeriodS);
        int at = Rows(BeforeS) + random.Below(whole.Rows - Rows(BeforeS + FaultS + AfterS));
        int start = Math.Min(at, Rows(10));
        int end = start + Rows(FaultS);
        var healthy = whole.Slice(at - start, at + Rows(FaultS + AfterS) - 1);
        var decisions = Playback
            .Of(model, Inject(healthy, kind, start, end, random.Below(whole.Channels.Length), model))
            .Decisions;
        var usual = Playback.Of(model, healthy).Decisions;

        // A fault that the recording has of its own is not the injected one.
        int flagged = Enumerable
            .Range(start, decisions.Length - start)
            .FirstOrDefault(
                row => decisions[row].Status == DecisionStatus.Fault && usual[row].Status != DecisionStatus.Fault,
                -1
            );
        return new Trial(
            flagged < 0 ? null : (flagged - start) * whole.PeriodS,
            decisions[^1].Status != DecisionStatus.Fault,
            Wrong(usual),
            Wrong(decisions)
        );

        double Wrong(Decision[] made) =>
            Enumerable
                .Range(start, end - start)
                .Average(row =>
                    healthy.Labels[row] is string truth
                    && made[row].Label != truth
                    && made[row].Reason is DecisionReason.None or DecisionReason.LowConfidence
                        ? 100
                        : 0
                );
    }

    private static Recording Inject(Recording healthy, string kind, int start, int end, int channel, Model model)
    {
        var broken = healthy with { Values = [.. healthy.Values], TimesS = [.. healthy.TimesS] };
        var (mean, deviation) = (model.Parts.Guard.Mean[channel], model.Parts.Guard.Deviation[channel]);
        for (int row = start; row < end; row++)
        {
            var sample = broken.Values.AsSpan(row * healthy.Channels.Length, healthy.Channels.Length);
            switch (kind)
            {
                case "one lost sample" when row == start:
                case "empty values":
                    sample.Fill(float.NaN);
                    break;
                case "all zeros":
                    sample.Clear();
                    break;
                case "all frozen":
                    healthy.Sample(start).CopyTo(sample);
                    break;
                case "one frozen":
                    sample[channel] = healthy.Sample(start)[channel];
                    break;
                case "spikes" when (row - start) % 25 == 0:
                    sample[channel] = mean + (100 * deviation);
                    break;
                case "clipping":
                    sample[channel] = Math.Clamp(sample[channel], mean - deviation, mean + deviation);
                    break;
            }
        }

        // To the recogniser, 200 ms of lost packets and a clock that jumps are both a step in the stamps.
        double jumpS = kind switch
        {
            "lost packets" => 0.2,
            "clock jump" => -1000,
            _ => 0,
        };
        return broken with { TimesS = [.. broken.TimesS.Select((timeS, row) => row < start ? timeS : timeS + jumpS)] };
    }

    private sealed record Trial(double? FlaggedS, bool Recovered, double HealthyWrong, double UnflaggedWrong);
}
