using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>
/// Trains a network on windows in epochs, with classes weighted inversely to their frequency, and keeps the weights of
/// the epoch with the lowest loss on episodes set aside from the training side.
/// </summary>
internal sealed record WindowTraining(Network Network, Windows Windows, int Classes)
{
    private const int ShardWindows = 16;

    // So that one stray label does not cut every class down to nothing.
    private const int LeastAfterBalancing = 200;

    public required Optimizer Optimizer { get; init; }

    public required double Rate { get; init; }

    public required int Batch { get; init; }

    public required int Epochs { get; init; }

    /// <summary>An epoch is at most this many windows, drawn anew each time.</summary>
    public required int EpochWindows { get; init; }

    /// <summary>Training stops after this many epochs in a row that do not better the best.</summary>
    public required int Patience { get; init; }

    /// <summary>
    /// The share of episodes set aside. With 0, every epoch runs and the last one's weights are kept.
    /// </summary>
    public required double ValidationShare { get; init; }

    /// <summary>No class has more than this many times the windows of the smallest.</summary>
    public double LargestImbalance { get; init; } = double.PositiveInfinity;

    public bool WeighsClasses { get; init; } = true;

    /// <summary>
    /// Whether the best epoch is that of the least expected error. The loss rises as soon as a few errors grow sure, so
    /// on a hard task it keeps a network that has hardly begun to learn.
    /// </summary>
    public bool StopsOnErrors { get; init; }

    /// <summary>If given, the network has one output, fitted by least squares to the number of the class.</summary>
    public float[]? ClassNumbers { get; init; }

    public WindowAugmentation? Augmentation { get; init; }

    /// <summary>What a <see cref="JoinLayer"/> joins to a window.</summary>
    public Func<Window, float[]>? SideInput { get; init; }

    /// <summary>Returns the validation windows.</summary>
    public List<Window> Run(IReadOnlyList<Window> windows, TrainingRun run)
    {
        var random = new SeededRandom(run.Seed, Classes);
        var (training, setAside) = SetAside(windows, random);
        var validation = Draw(setAside, EpochWindows / 4, random);
        float[] validationWeights = ClassWeights(validation);
        int shards = Math.Max(1, Batch / ShardWindows);
        var descent = new GradientDescent(Network, Optimizer, shards, run);
        var best = (Loss: double.PositiveInfinity, Epoch: -1, Weights: Network.Snapshot());
        int epochs = run.Scaled(Epochs);
        for (int epoch = 0; epoch < epochs && epoch - best.Epoch <= Patience; epoch++)
        {
            var drawn = Draw(training, EpochWindows, random);
            float[] weights = ClassWeights(drawn);
            foreach (var batch in drawn.Chunk(Batch))
            {
                descent.Step((float)Rate, (shard, tape, _) =>
                    Pass(
                        batch[(shard * batch.Length / shards)..((shard + 1) * batch.Length / shards)],
                        batch.Length,
                        weights,
                        tape
                    )
                );
            }

            Window[][] pieces = [.. validation.Chunk(ShardWindows)];
            double loss = descent.Sum(pieces.Length, (piece, tape) =>
                Pass(pieces[piece], validation.Length, validationWeights, tape)
            );
            best = loss < best.Loss || validation.Length == 0 ? (loss, epoch, Network.Snapshot()) : best;
            run.Report((epoch + 1.0) / epochs);
        }

        Network.Restore(best.Weights);
        return setAside;
    }

    // Forward, and backward too if the tape is a training one. Returns these windows' part of the mean loss.
    private double Pass(Window[] windows, int outOf, float[] classWeights, Tape tape)
    {
        if (windows.Length == 0)
        {
            return 0;
        }

        var input = tape.Rent(Windows.Stage.Length * windows.Length, Windows.Stage.InputSize);
        for (int row = 0; row < input.Rows; row++)
        {
            Windows.Step(windows[row % windows.Length], row / windows.Length).CopyTo(input.Row(row));
        }

        if (tape.Random is { } random)
        {
            Augmentation?.Apply(input, windows.Length, random);
        }

        if (SideInput is not null)
        {
            tape.SideInput = tape.Rent(windows.Length, SideInput(windows[0]).Length);
            windows.SelectMany(SideInput).ToArray().CopyTo(tape.SideInput.Span);
        }

        var scores = Network.Forward(input, tape);
        int[] classes = [.. windows.Select(window => window.Class)];
        double loss = ClassNumbers is null
            ? CrossEntropy.Apply(scores, classes, 1f / outOf, classWeights)
            : SquaredError(scores.Span, classes, 1f / outOf, classWeights, ClassNumbers);
        if (tape.Random is not null)
        {
            Network.Backward(scores, tape);
        }
        else if (StopsOnErrors)
        {
            // The gradient for the true class is the chance of any other, with the class's weight.
            return -classes.Select((truth, row) => scores.Row(row)[truth]).Sum();
        }

        return loss;
    }

    private static double SquaredError(
        Span<float> outputs,
        int[] classes,
        float scale,
        float[] classWeights,
        float[] numbers
    )
    {
        double loss = 0;
        for (int row = 0; row < outputs.Length; row++)
        {
            float error = outputs[row] - numbers[classes[row]];
            loss += scale * classWeights[classes[row]] * error * error;
            outputs[row] = 2 * scale * classWeights[classes[row]] * error;
        }

        return loss;
    }

    /// <summary>
    /// Divides the windows by whole episodes, since a window set aside alone would overlap its neighbours and always
    /// look well learned. An episode's repeats go with it. Validation runs, if there are any, take the place of that.
    /// </summary>
    public (List<Window> Training, List<Window> SetAside) SetAside(IReadOnlyList<Window> windows, SeededRandom random)
    {
        var given = windows.ToLookup(window => window.Run >= Windows.FirstValidationRun);
        if (ValidationShare == 0 || given.Count == 2)
        {
            return ([.. given[false]], ValidationShare == 0 ? [] : [.. given[true]]);
        }

        int[] originals = Windows.Originals();
        var aside = windows
            .GroupBy(window => window.Class, EpisodeOf)
            .Select(same => random.Shuffled(same.Distinct()))
            .SelectMany(episodes => episodes.Take((int)(ValidationShare * episodes.Length)))
            .ToHashSet();
        var sides = windows.ToLookup(window => aside.Contains(EpisodeOf(window)));

        // A class with too few episodes to spare one must still count, or the best epoch would be the one that ignores
        // it.
        var spared = aside.Select(episode => episode.Class).ToHashSet();
        return ([.. sides[false]], [.. sides[true], .. sides[false].Where(window => !spared.Contains(window.Class))]);

        (int Class, int Run, int Start) EpisodeOf(Window window) =>
            (window.Class, originals[window.Run], window.EpisodeStart);
    }

    private Window[] Draw(List<Window> windows, int most, SeededRandom random)
    {
        if (windows.Count == 0)
        {
            return [];
        }

        var classes = windows.GroupBy(window => window.Class).ToList();
        double largest = LargestImbalance * Math.Max(LeastAfterBalancing, classes.Min(same => same.Count()));
        Window[] balanced =
        [
            .. classes.SelectMany(same => random.Shuffled(same).Take((int)Math.Min(largest, int.MaxValue))),
        ];
        return random.Shuffled(Windows.Sample(balanced, Math.Max(1, most), random));
    }

    private float[] ClassWeights(Window[] windows)
    {
        var counts = windows.CountBy(window => window.Class).ToDictionary();
        return
        [
            .. Enumerable
                .Range(0, Classes)
                .Select(label =>
                    WeighsClasses && counts.TryGetValue(label, out int count)
                        ? Math.Min(20, (float)windows.Length / (counts.Count * count))
                        : 1
                ),
        ];
    }
}
