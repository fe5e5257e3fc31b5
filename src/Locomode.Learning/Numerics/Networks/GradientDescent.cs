using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Locomode.Data;
using Locomode.Data.Statistics;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// Takes training steps on all cores. A batch is always cut into the same shards, each with its own gradient and
/// random numbers, and the gradients are added in shard order; so the result does not depend on the thread count.
/// </summary>
internal sealed class GradientDescent
{
    private readonly Weights[] _weights;
    private readonly Optimizer _optimizer;
    private readonly TrainingRun _run;
    private readonly Dictionary<Weights, Matrix>[] _gradients;
    private readonly Dictionary<Weights, Matrix> _means;
    private readonly Dictionary<Weights, Matrix> _squares;
    private readonly Dictionary<Weights, Muon> _muons;
    private readonly ConcurrentBag<Tape> _tapes = [];
    private int _step;

    public GradientDescent(Network network, Optimizer optimizer, int shards, TrainingRun run)
    {
        _weights = [.. network.Weights.Where(weights => !weights.Frozen)];
        _optimizer = optimizer;
        _run = run;
        _gradients = [.. Enumerable.Range(0, shards).Select(_ => ZerosLike(network))];
        _means = ZerosLike(network);
        _squares = ZerosLike(network);
        var hidden = optimizer.UsesMuon ? network.Weights.Skip(1).SkipLast(1) : [];
        _muons = hidden.ToDictionary(weights => weights, weights => new Muon(weights.Inputs, weights.Outputs));
    }

    public static Dictionary<Weights, Matrix> ZerosLike(Network network) =>
        network.Weights.ToDictionary(weights => weights, weights => new Matrix(weights.All.Rows, weights.Outputs));

    /// <summary>One step. Returns the batch's loss.</summary>
    /// <param name="rate">The learning rate.</param>
    /// <param name="pass">Runs one shard forward and backward on the tape, and returns its part of the loss.</param>
    public double Step(float rate, Func<int, Tape, SeededRandom, double> pass)
    {
        _step++;
        double loss = Sum(_gradients.Length, (shard, tape) =>
        {
            foreach (var gradient in _gradients[shard].Values)
            {
                gradient.Span.Clear();
            }

            var random = new SeededRandom(_run.Seed, _step, shard);
            tape.Begin(_gradients[shard], random);
            return pass(shard, tape, random);
        });
        double length = Math.Sqrt(_weights.Sum(Gather));
        if (!double.IsFinite(length))
        {
            throw new InputException("Training diverged. Try a lower learning rate, with --set learning_rate=VALUE.");
        }

        float shortening = (float)Math.Min(1, _optimizer.LongestGradient / length);
        _run.ForEach(_weights.Length, index => Update(_weights[index], shortening, rate));
        return loss;
    }

    /// <summary>Runs pieces of work in parallel, each on a fresh tape, and adds their results in order.</summary>
    public double Sum(int pieces, Func<int, Tape, double> work) =>
        _run.Map(pieces, piece =>
            {
                var tape = _tapes.TryTake(out var used) ? used : new Tape();
                tape.Begin();
                double result = work(piece, tape);
                _tapes.Add(tape);
                return result;
            })
            .Sum();

    // Adds every shard's gradient into the first shard's, and returns its squared length.
    private double Gather(Weights weights)
    {
        var total = _gradients[0][weights].Span;
        for (int shard = 1; shard < _gradients.Length; shard++)
        {
            TensorPrimitives.Add(total, _gradients[shard][weights].Span, total);
        }

        return _gradients[0][weights].SquaredLength();
    }

    private void Update(Weights weights, float shortening, float rate)
    {
        var values = weights.All.Span;
        var gradient = _gradients[0][weights].Span;
        TensorPrimitives.Multiply(gradient, shortening, gradient);

        // Muon takes the matrix, and leaves the bias that follows it.
        int taken = 0;
        if (_muons.TryGetValue(weights, out var muon))
        {
            taken = weights.Inputs * weights.Outputs;
            muon.Update(values[..taken], gradient[..taken], rate, _optimizer);
        }

        var mean = _means[weights].Span;
        var square = _squares[weights].Span;
        _optimizer.Update(values[taken..], gradient[taken..], mean[taken..], square[taken..], rate, _step);
        weights.Changed();
    }
}
