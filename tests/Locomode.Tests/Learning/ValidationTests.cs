using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.WindowNetworks;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;
using LabelledWindows = Locomode.Learning.Examples.Windows;

namespace Locomode.Tests.Learning;

/// <summary>What the networks on windows learn from, and what tells them when to stop.</summary>
public class ValidationTests
{
    private static readonly Recording[] Wearer =
    [
        .. Enumerable.Range(1, 6).Select(trial => Lab.Simulate(Lab.NewcomersNumber, trial).Modes),
    ];

    [Fact]
    public void The_repeats_of_an_episode_are_all_on_one_side()
    {
        var runs = TrainingSet.For(Lab.Trained("lda"), [.. Wearer, .. Wearer, .. Wearer]).Runs;
        var (training, aside) = Divide(new LabelledWindows(runs, new WindowStage(runs[0].Channels, 10, 20)));
        Assert.InRange(aside.Count, training.Count / 10, training.Count);
        Assert.Empty(training.Select(Place).Intersect(aside.Select(Place)));

        (int, int) Place(Window window) => (window.Run % (runs.Length / 3), window.LastTick);
    }

    [Fact]
    public void Runs_given_for_validation_are_all_of_it_and_are_not_trained_on()
    {
        var runs = TrainingSet.For(Lab.Trained("lda"), Wearer).Runs;
        var (training, aside) = Divide(
            new LabelledWindows(runs, new WindowStage(runs[0].Channels, 10, 20)) { FirstValidationRun = 4 }
        );
        Assert.Equal([0, 1, 2, 3], training.Select(window => window.Run).Distinct());
        Assert.Equal([4, 5], aside.Select(window => window.Run).Distinct());
    }

    [Theory]
    [InlineData("finetune")]
    [InlineData("own")]
    public void A_curve_drops_windows_at_random_and_stops_on_its_validation_set(string strategy)
    {
        var general = Lab.Trained("lstm");
        var settings = MethodCatalogue.SettingsOf(general);
        var (training, validation) = new BalancedSets(Wearer, null, seed: 1).Draw(14, settings.Method)!.Value;
        var stretches = TrainingSet.For(general, training).Runs.SelectMany(run => run.Episodes());
        Assert.InRange(stretches.Count(), 5 * general.Labels.Count, 1000);
        Assert.All(training, one => Assert.DoesNotContain(validation, other => ShareLabels(one, other)));

        // On wrong labels the loss only rises, so another epoch is kept.
        Recording[] wrong = [.. validation.Select(one => one.WithLabels(label => label == "sit" ? "level" : "sit"))];
        Assert.NotEqual(Fitted(validation), Fitted(wrong));

        byte[] Fitted(Recording[] stop) =>
            Lab.Bytes(
                new Adaptation(general, settings, Strategy.Find(strategy), []).StoppingOn(stop).Apply(training, new())
            );

        static bool ShareLabels(Recording one, Recording other) =>
            one.Name == other.Name && one.Labels.Zip(other.Labels).Any(row => row is (not null, not null));
    }

    private static (List<Window> Training, List<Window> SetAside) Divide(LabelledWindows windows)
    {
        var training = new WindowTraining(new Network([]), windows, 7)
        {
            Optimizer = Optimizer.Adam,
            Rate = 1,
            Batch = 1,
            Epochs = 1,
            EpochWindows = 1,
            Patience = 1,
            ValidationShare = 0.3,
        };
        return training.SetAside(windows.Labelled(), new SeededRandom(1));
    }
}
