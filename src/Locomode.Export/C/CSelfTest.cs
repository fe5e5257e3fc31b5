namespace Locomode.Export.C;

/// <summary>
/// Writes the self-test: simulated samples, since a model holds no recording, and what they must give.
/// </summary>
internal static class CSelfTest
{
    private const int Rows = 200;

    // One outage, so that the guard is tested too.
    private const int FirstLostRow = 120;
    private const int LostRows = 15;

    public static string Text(Model model, string name, double rateHz)
    {
        var sensor = new SimulatedSensor(model);
        var recognizer = new Recognizer(model);
        List<float> samples = [];
        List<int> labels = [];
        List<float> confidences = [];
        List<float> targets = [];
        for (int row = 0; row < Rows; row++)
        {
            float[] sample = Array.ConvertAll(sensor.Sample(row), value => (float)value);
            samples.AddRange(sample);
            if (row is >= FirstLostRow and < FirstLostRow + LostRows)
            {
                Array.Fill(sample, float.NaN);
            }

            var decision = recognizer.Step(row / rateHz, sample);
            float[] best = [.. recognizer.BeliefsOf(0).ToArray().OrderDescending()];
            labels.Add(best[0] - best.ElementAtOrDefault(1) < 0.01 ? -1 : decision.LabelIndex);
            confidences.Add(decision.Confidence);
            targets.AddRange(recognizer.Targets);
        }

        var tables = new CSource(name);
        tables.Include("tables", "finite");
        tables.Line();
        tables.Define("FIRST_LOST_ROW", FirstLostRow);
        tables.Define("LOST_ROWS", LostRows);
        tables.Table("known_samples", samples.ToArray());
        tables.Table("known_labels", labels.ToArray());
        tables.Table("known_confidences", confidences.ToArray());
        if (targets.Count > 0)
        {
            tables.Table("known_targets", targets.ToArray());
            tables.Table(
                "target_tolerances",
                Array.ConvertAll(model.Parts.InputOutputs().Targets, one =>
                    0.02f * Math.Abs(one.Factor) * one.Deviation
                )
            );
        }

        return tables.Template("selftest.c", ("TABLES", tables), ("TEST_BYTES", tables.TableBytes));
    }
}
