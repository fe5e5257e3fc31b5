using System.Collections.Concurrent;
using Locomode.Data.Recordings;
using Locomode.Data.Simulation;
using Locomode.Data.Writing;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Storage;

namespace Locomode.Tests.Support;

/// <summary>Simulated recordings, and small models of them that are trained once for all tests.</summary>
internal static class Lab
{
    public const int NewcomersNumber = 7;

    private static readonly ConcurrentDictionary<(string, bool, string), Lazy<Model>> Models = new();

    // Each method cut down until it trains in about a second.
    private static readonly Dictionary<string, string> Quick = new()
    {
        ["tcn"] = "steps=250 batch=8 crop_ticks=300 width=16 blocks=6",
        ["gmm-hmm"] = "max_ticks=4000 rounds=4 starts=2 mixtures=2",
        ["chmm"] = "max_ticks=4000 rounds=4 starts=2",
        ["window-hmm"] = "max_ticks=3000 rounds=3 starts=1 states=6",
        ["lda"] = "max_windows=3000",
        ["svm"] = "max_windows=1500",
        ["tree"] = "max_windows=2000 max_splits=30",
        ["lstm"] = "units=8 window_ms=400 epochs=6 epoch_windows=2000 batch=32 learning_rate=0.01",
        ["lreal"] = "units=32 window_ms=300 epochs=10 epoch_windows=2500 batch=32 learning_rate=0.005",
    };

    public static Circuit[] Circuits { get; } =
    [.. new[] { 1, 3, 4 }.SelectMany(person => new[] { 1, 2 }.Select(trial => Simulate(person, trial)))];

    /// <summary>A further recording of one of the training people. No model here was trained on it.</summary>
    public static Circuit Unseen { get; } = Simulate(3, 9);

    /// <summary>A person whom no model here was trained on.</summary>
    public static Circuit Newcomer { get; } = Simulate(NewcomersNumber, 1);

    public static Model WatchedModes => Trained("tcn", more: "watch=true steps=500");

    public static Model WatchedPhases => Trained("tcn", phases: true, "watch=true steps=500");

    public static Model Modes => Trained("tcn");

    public static Model Phases => Trained("tcn", phases: true);

    public static Recording[] Recordings(bool phases = false) => [.. Circuits.Select(c => phases ? c.Phases : c.Modes)];

    public static Circuit Simulate(int person, int trial, double rateHz = 100, bool prosthetic = false) =>
        Circuit.Simulate(new SimulatedPerson(person, prosthetic), trial, rateHz);

    public static Model Trained(string method, bool phases = false, string more = "") =>
        Models.GetOrAdd((method, phases, more), _ => new(() => Train(Recordings(phases), method, more))).Value;

    public static Model Train(
        IReadOnlyList<Recording> recordings,
        string method,
        string more = "",
        TrainingRun? run = null,
        Rules? rules = null
    ) => Trainer.Train(recordings, Settings(method, more), rules ?? Rules.None, run ?? new TrainingRun());

    public static Settings Settings(string method, string more = "") =>
        new(
            MethodCatalogue.Find(method),
            $"calibrate=false watch=false {Quick[method]} {more}"
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => KeyValuePair.Create(pair.Split('=')[0], pair.Split('=')[1]))
        );

    public static Decision[] Decide(Model model, Recording recording) => Playback.Of(model, recording).Decisions;

    public static Scores Score(Model model, params Recording[] recordings) =>
        Evaluation.Of(model, recordings, new TrainingRun()).Pooled;

    public static byte[] Bytes(Model model)
    {
        using var stream = new MemoryStream();
        ModelWriter.Write(model.Parts, stream);
        return stream.ToArray();
    }

    public static string[] Lines(Recording recording)
    {
        using var text = new StringWriter();
        RecordingWriter.Write(recording, text);
        return text.ToString().TrimEnd('\n').Split('\n');
    }

    /// <summary>A copy with each value changed, given its row and channel.</summary>
    public static Recording Changed(this Recording recording, Func<int, int, float, float> change) =>
        recording with
        {
            Values =
            [
                .. recording.Values.Select(
                    (value, at) => change(at / recording.Channels.Length, at % recording.Channels.Length, value)
                ),
            ],
        };

    /// <summary>A copy without some rows.</summary>
    public static Recording Without(this Recording recording, Func<int, bool> dropped) =>
        recording with
        {
            TimesS = [.. recording.TimesS.Where((_, row) => !dropped(row))],
            Values = [.. recording.Values.Where((_, at) => !dropped(at / recording.Channels.Length))],
            Labels = [.. recording.Labels.Where((_, row) => !dropped(row))],
        };
}
