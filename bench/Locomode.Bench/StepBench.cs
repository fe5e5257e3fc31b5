using Locomode.Data.Choices;
using Locomode.Data.DataSets;

namespace Locomode.Bench;

/// <summary>The steps of several models on one recording, as times the first's.</summary>
internal static class StepBench
{
    public static void Run(string path, string[] models)
    {
        var runs = models.Select(model => Stepping(Model.Load(model), path)).ToList();
        double[] seconds = Timing.InTurns([.. runs.Select(run => run.All)]);
        foreach (var (index, model) in models.Index())
        {
            double us = 1e6 * seconds[index] / runs[index].Rows;
            Console.WriteLine($"{model}: {us:F2} µs a step, {seconds[index] / seconds[0]:F2} times the first's");
        }
    }

    private static (Action All, int Rows) Stepping(Model model, string path)
    {
        var recording = DataSet.Load([path], ReadOptions.For(model).WithoutLabels(), _ => { })[0];
        var recognizer = new Recognizer(model);
        return (StepThrough, recording.Rows);

        void StepThrough()
        {
            recognizer.Reset();
            for (int row = 0; row < recording.Rows; row++)
            {
                recognizer.Step(recording.TimesS[row], recording.Sample(row));
            }
        }
    }
}
