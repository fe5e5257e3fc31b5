using Locomode.Data.Recordings;
using Locomode.Data.Simulation;
using Locomode.Learning.Examples;

namespace Locomode.Tests.Outputs;

/// <summary>Simulated recordings with every kind of column, and one model of them all.</summary>
internal static class Controller
{
    public const string Settings = "steps=700 width=24 batch=10";

    private static readonly Lazy<Model> Trained = new(() => Train("watch=true"));

    public static Circuit[] Circuits { get; } =
    [.. new[] { 1, 3, 4 }.SelectMany(person => new[] { 1, 2, 3 }.Select(trial => Simulate(person, trial)))];

    public static Recording Newcomer { get; } = Simulate(Lab.NewcomersNumber, 1).Everything;

    public static Model Model => Trained.Value;

    public static Circuit Simulate(int person, int trial) =>
        Circuit.Simulate(new SimulatedPerson(person, prosthetic: false), trial, varied: true);

    public static Model Train(string more, Rules? rules = null, Func<Recording, Recording>? change = null) =>
        Lab.Train(
            [.. Circuits.Select(one => one.Everything).Select(change ?? (one => one))],
            "tcn",
            $"{Settings} {more}",
            rules: rules
        );
}
