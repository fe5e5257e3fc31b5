using Locomode.Data.Choices;
using Locomode.Data.DataSets;

namespace Locomode.Bench;

/// <summary>The steps of several models on one recording, as times the first's, and with all read that they offer.</summary>
internal static class StepBench
{
    public static void Run(string path, string[] models)
    {
        var runs = models.Select(model => Stepping(Model.Load(model), path)).ToList();
        double[] seconds = Timing.InTurns([.. runs.Select(run => run.All), .. runs.Select(run => run.Reading)]);
        foreach (var (index, model) in models.Index())
        {
            double us = 1e6 * seconds[index] / runs[index].Rows;
            Console.WriteLine($"{model}: {us:F2} µs a step, {seconds[index] / seconds[0]:F2} times the first's");
            double reading = seconds[models.Length + index] / seconds[index];
            Console.WriteLine($"  {reading:F2} times that when its bands and probabilities are read after each");
        }
    }

    private static (Action All, Action Reading, int Rows) Stepping(Model model, string path)
    {
        var recording = DataSet.Load([path], ReadOptions.For(model).WithoutLabels(), _ => { })[0];
        var recognizer = new Recognizer(model);
        return (() => StepThrough(false), () => StepThrough(true), recording.Rows);

        void StepThrough(bool reads)
        {
            recognizer.Reset();
            for (int row = 0; row < recording.Rows; row++)
            {
                recognizer.Step(recording.TimesS[row], recording.Sample(row));
                if (reads)
                {
                    _ = recognizer.Probabilities;
                    _ = recognizer.TargetLows;
                    _ = recognizer.TargetHighs;
                }
            }
        }
    }
}
