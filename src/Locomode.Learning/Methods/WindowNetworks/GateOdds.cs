using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Stages;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>
/// Corrects lreal's gate for how rare transitions are. It is trained with both classes weighted alike, so left as it is
/// it takes half of all windows for transitions unless they show otherwise.
/// </summary>
internal static class GateOdds
{
    public const int Steady = 0;
    public const int Changing = 1;

    // A weak gate would err least by never opening, so it must go on finding a share of the transitions, with room to
    // find a quarter of a new person's. Those that are not marked between gait events carry over less well.
    public const double MarkedRecall = 1.0 / 3;
    public const double UnmarkedRecall = 0.4;

    // Enough for the errors at a threshold to be known to a fraction of a percent.
    private const int MostWindows = 6000;

    /// <summary>The gate with the threshold that errs least on the validation windows.</summary>
    public static Stage[] Corrected(
        Stage[] gate,
        IReadOnlyList<Window> validation,
        Windows windows,
        double leastRecall,
        TrainingRun run
    )
    {
        var pipeline = new Pipeline(gate);
        Window[][] pieces = [.. Windows.Sample([.. validation], MostWindows, new SeededRandom(run.Seed)).Chunk(64)];
        var scored = run.Map(pieces.Length, piece => Score(pieces[piece], pipeline, windows));
        var last = ((DenseStage)gate[^1]).Map;
        float[] bias = [.. last.Bias];
        bias[Changing] -= Threshold([.. scored.SelectMany(piece => piece)], leastRecall);
        return [.. gate[..^1], new DenseStage(new AffineMap(last.Weights, bias), rectified: false)];
    }

    /// <summary>The log odds above which a window is taken for a transition. It is never below even odds.</summary>
    public static float Threshold((float LogOdds, bool IsChanging)[] windows, double leastRecall)
    {
        int wanted = (int)Math.Ceiling(leastRecall * windows.Count(window => window.IsChanging));
        var descending = windows.Where(window => window.LogOdds > 0).OrderByDescending(one => one.LogOdds).ToList();
        var best = (Gain: int.MinValue, Threshold: 0f);
        int found = 0;
        foreach (var (index, window) in descending.Index())
        {
            found += window.IsChanging ? 1 : 0;
            int hitsLessFalseAlarms = found - (index + 1 - found);
            if (found >= wanted && hitsLessFalseAlarms > best.Gain)
            {
                best = (hitsLessFalseAlarms, (window.LogOdds + descending.ElementAtOrDefault(index + 1).LogOdds) / 2);
            }
        }

        return best.Threshold;
    }

    private static (float LogOdds, bool IsChanging)[] Score(Window[] some, Pipeline gate, Windows windows)
    {
        float[] scores = new float[gate.OutputSize];
        float[] working = new float[gate.StateSize];
        return Array.ConvertAll(some, window =>
        {
            gate.Apply(windows.Values(window), scores, working);
            return (scores[Changing] - scores[Steady], window.Class == Changing);
        });
    }
}
