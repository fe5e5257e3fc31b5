using System.Text.Json.Nodes;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Tcn;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Bench;

/// <summary>
/// A training step of the default method against PyTorch's on a network and batch of the same shape. Both are
/// handed their batch ready, and take it forward, backward and through the optimiser.
/// </summary>
internal static class TrainingBench
{
    private const int Steps = 100;

    public static void Run(Model model, IReadOnlyList<Recording> recordings)
    {
        var data = TrainingSet.For(model, recordings);
        var settings = new Settings(MethodCatalogue.Default);
        double[] seconds = Timing.InTurns(Training(data, settings, threads: 1), Training(data, settings, threads: 2));
        double oneMs = 1000 * seconds[0] / Steps;
        double twoMs = 1000 * seconds[1] / Steps;
        Console.WriteLine(
            $"a training step: {oneMs:F2} ms; on two threads {twoMs:F2} ms, {oneMs / twoMs:F2} times as fast"
        );
        PrintPyTorch(1, oneMs);
        PrintPyTorch(2, twoMs);

        void PrintPyTorch(int threads, double oursMs)
        {
            var (way, ms) = PyTorchMs(data, settings, threads).MinBy(one => one.Value);
            Console.WriteLine($"  PyTorch on {threads}, at its best ({way}): {ms:F1} ms, {ms / oursMs:F1} times ours");
        }
    }

    private static Action Training(TrainingSet data, Settings settings, int threads)
    {
        var random = new SeededRandom(1);
        int ticks = settings.Whole("crop_ticks");
        int inputs = 2 * data.Channels.Length;
        Matrix[] crops = [.. Enumerable.Range(0, settings.Whole("batch")).Select(_ => Noise())];
        int[] targets = [.. Enumerable.Range(0, ticks).Select(_ => random.Below(data.Labels.Length))];
        return () =>
        {
            var network = TcnMethod.NewNetwork(inputs, data.Labels.Length, settings, random);
            var training = new TcnTraining(network, settings, new TrainingRun { Threads = threads });
            training.Run(Steps, settings.Number("learning_rate"), (crop, tape, _) =>
            {
                var scores = network.Forward(crops[crop], tape);
                CrossEntropy.Apply(scores, targets, training.Scale);
                return scores;
            });
        };

        Matrix Noise() =>
            Matrix.Of([.. Enumerable.Range(0, ticks * inputs).Select(_ => (float)random.Normal())], inputs);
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
        string script = Path.Combine(AppContext.BaseDirectory, "pytorch_step.py");

        // PyTorch is faster when glibc keeps the memory of its tensors between steps.
        string[] keepingMemory = ["env", "MALLOC_TRIM_THRESHOLD_=1000000000", "MALLOC_MMAP_THRESHOLD_=33554432"];
        string output = Programs.Run([.. keepingMemory, python, script, $"{job}"]);
        return JsonNode.Parse(output)!.AsObject().ToDictionary(way => way.Key, way => (double)way.Value!);
    }
}
