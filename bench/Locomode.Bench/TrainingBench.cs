using System.Diagnostics;
using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Learning.Methods;
using Locomode.Learning.Training;

namespace Locomode.Bench;

/// <summary>
/// A training step of the default method against PyTorch's on a network and batch of the same shape. Ours includes
/// drawing and distorting the crops; PyTorch is handed its batch ready.
/// </summary>
internal static class TrainingBench
{
    private const int Steps = 300;
    private const int Rounds = 5;

    public static void Run(Model model, IReadOnlyList<Recording> recordings)
    {
        var data = TrainingSet.For(model, recordings);
        var settings = new Settings(MethodCatalogue.Default, [new("steps", $"{Steps}")]);
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (One: StepMs(1), Two: StepMs(2))).ToList();
        double oneMs = Quantile.Of(rounds.Select(round => round.One), 0.5);
        double twoMs = Quantile.Of(rounds.Select(round => round.Two), 0.5);
        Console.WriteLine(
            $"a training step: {oneMs:F2} ms; on two threads {twoMs:F2} ms, {oneMs / twoMs:F2} times as fast"
        );
        PrintPyTorch(1, oneMs);
        PrintPyTorch(2, twoMs);

        double StepMs(int threads)
        {
            var watch = Stopwatch.StartNew();
            settings.Method.Fit(data, settings, new TrainingRun { Threads = threads });
            return watch.Elapsed.TotalMilliseconds / Steps;
        }

        void PrintPyTorch(int threads, double oursMs)
        {
            var (way, ms) = PyTorchMs(data, settings, threads).MinBy(one => one.Value);
            Console.WriteLine($"  PyTorch on {threads}, at its best ({way}): {ms:F1} ms, {ms / oursMs:F1} times ours");
        }
    }

    private static Dictionary<string, double> PyTorchMs(TrainingSet data, Settings settings, int threads)
    {
        var job = new JsonObject
        {
            ["inputs"] = 2 * data.Channels.Length,
            ["labels"] = data.Labels.Length,
            ["threads"] = threads,
        };
        foreach (string key in new[] { "width", "blocks", "batch", "crop_ticks" })
        {
            job[key] = settings.Whole(key);
        }

        string python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        string output = Programs.Run(python, Path.Combine(AppContext.BaseDirectory, "pytorch_step.py"), $"{job}");
        return JsonNode.Parse(output)!.AsObject().ToDictionary(way => way.Key, way => (double)way.Value!);
    }
}
