using Locomode.Guarding;

namespace Locomode.Export.C;

/// <summary>
/// Writes the self-test: simulated samples, since a model holds no recording, and what they must give.
/// </summary>
internal static class CSelfTest
{
    private const int Rows = 200;

    public static string Text(Model model, string name, double rateHz)
    {
        var guard = model.Parts.InputGuard();
        var recognizer = new Recognizer(model);
        List<float> samples = [];
        List<int> labels = [];
        List<float> confidences = [];
        List<float> targets = [];
        for (int row = 0; row < Rows; row++)
        {
            float[] sample = [.. guard.Mean.Select((_, channel) => Simulated(guard, row, channel))];
            var decision = recognizer.Step(row / rateHz, sample);
            float[] best = [.. recognizer.Probabilities.ToArray().OrderDescending()];
            samples.AddRange(sample);
            labels.Add(best[0] - best.ElementAtOrDefault(1) < 0.01 ? -1 : decision.LabelIndex);
            confidences.Add(decision.Confidence);
            targets.AddRange(recognizer.Targets);
        }

        var tables = new CSource(name);
        tables.Include("tables");
        tables.Line();
        tables.Table("known_samples", samples.ToArray());
        tables.Table("known_labels", labels.ToArray());
        tables.Table("known_confidences", confidences.ToArray());
        if (targets.Count > 0)
        {
            tables.Table("known_targets", targets.ToArray());
            tables.Table(
                "target_tolerances",
                Array.ConvertAll(model.Parts.Outputs.Targets, one => 0.02f * one.Deviation)
            );
        }

        return tables.Template("selftest.c", ("TABLES", tables), ("TEST_BYTES", tables.TableBytes));
    }

    // Two waves within the channel's usual range, with one outage so that the guard is tested too.
    private static float Simulated(GuardLimits guard, int row, int channel)
    {
        double angle = Math.Tau * row / 83;
        double wave = Math.Sin(angle + (2.4 * channel)) + (Math.Sin((3 * angle) + channel) / 2);
        return row is >= 120 and < 135 ? float.NaN : (float)(guard.Mean[channel] + (guard.Deviation[channel] * wave));
    }
}
