using System.Runtime.Intrinsics;
using Locomode.Data.Statistics;
using Locomode.Kernels;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Tests.Learning;

public class NetworkTests
{
    private readonly SeededRandom _random = new(1);

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(7, 5, 3)]
    [InlineData(13, 33, 32)]
    [InlineData(6, 96, 75)]
    public void Every_vector_width_gives_the_plain_product(int rows, int depth, int columns)
    {
        CheckWidth<Lanes128, Vector128<float>>(rows, depth, columns);
        CheckWidth<Lanes256, Vector256<float>>(rows, depth, columns);
        CheckWidth<Lanes512, Vector512<float>>(rows, depth, columns);
    }

    [Fact]
    public void Convolution_gradients_match_finite_differences() =>
        CheckGradients(
            new Network([Dense(3, 5), Convolution(5, 1), Convolution(5, 4), Convolution(5, 16), Dense(5, 3)]),
            Random(14, 3),
            [0, 1, 2, -1, 1, 1, 0, 2, 2, -1, 0, 1, 2, 0]
        );

    [Theory]
    [InlineData(3, 1, 16)]
    [InlineData(131, 1, 32)]
    [InlineData(250, 4, 16)]
    [InlineData(250, 4, 8)]
    [InlineData(250, 4, 12)]
    [InlineData(200, 64, 16)]
    public void Paired_rows_give_what_the_taps_give_one_by_one(int rows, int dilation, int size)
    {
        // One more channel, which is all zeros, makes the rows no whole vectors.
        var (input, outputGradient) = (Random(rows, size), Random(rows, size));
        var all = Random((3 * size) + 1, size);

        Reference.Close(Pass(size + 1), Pass(size), 1e-3);

        float[] Pass(int width)
        {
            var weights = new Weights(3 * width, width, 0, _random);
            Array.ForEach([0, 1, 2], tap =>
                all.RowRange(tap * size, size).CopyTo(weights.All.RowRange(tap * width, size))
            );
            all.Row(3 * size).CopyTo(weights.Bias);
            weights.Changed();
            var layer = new CausalConvolutionLayer(weights, dilation);
            var tape = new Tape();
            tape.Begin(GradientDescent.ZerosLike(new Network([layer])));
            Assert.Equal(width == size, layer.InPairs(Widened(input), tape) is not null);
            var output = layer.Forward(Widened(input), tape);
            var inputGradient = layer.Backward(Widened(outputGradient), tape, inputWanted: true);
            var taps = Enumerable.Range(0, 3).Select(tap => tape.Gradients[weights].RowRange(tap * width, size));
            Matrix[] results = [output, inputGradient, .. taps, tape.Gradients[weights].RowRange(3 * width, 1)];
            return
            [
                .. results.SelectMany(one =>
                    Enumerable.Range(0, one.Rows).SelectMany(row => one.Row(row)[..size].ToArray())
                ),
            ];

            Matrix Widened(Matrix matrix)
            {
                var wide = new Matrix(rows, width);
                matrix.CopyTo(wide);
                return wide;
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Lstm_attention_and_dropout_gradients_match_finite_differences(bool lastOnly)
    {
        int steps = lastOnly ? 1 : 4;
        var network = new Network([
            LstmLayer.Start(3, 9, 4, false, _random),
            LstmLayer.Start(9, 4, 4, lastOnly, _random),
            new JoinLayer(),
            new AttentionLayer(Weights.Glorot(6, 6, _random), steps),
            new FlattenLayer(steps),
            new DropoutLayer(0.25),
            new DenseLayer(new Weights(6 * steps, 7, 3, _random), rectified: true),
            Dense(7, 3),
        ]);
        CheckGradients(network, Random(4 * 3, 3), [0, 2, 1]);
    }

    [Fact]
    public void The_stages_give_a_tick_at_a_time_what_the_layers_give_at_once()
    {
        var network = new Network([Dense(3, 20), Convolution(20, 1), Convolution(20, 8), Dense(20, 4)]);
        var input = Random(50, 3);
        var expected = network.Forward(input, new Tape());
        var pipeline = new Pipeline(network.ToStages());
        (float[] state, long[] calls, float[] output) = (new float[pipeline.StateSize], new long[4], new float[4]);
        for (int tick = 0; tick < input.Rows; tick++)
        {
            pipeline.Step(input.Row(tick), output, state, calls);
            Reference.Close(expected.Row(tick).ToArray(), output, 1e-5);
        }
    }

    [Fact]
    public void An_attention_lstm_matches_pytorch_forward_backward_and_as_stages()
    {
        var (lstm, attention) = (Stored("lstm", 36), Stored("attention", 9));
        var network = new Network([
            new LstmLayer(lstm, 5),
            new AttentionLayer(attention, 5),
            new FlattenLayer(5),
            new DenseLayer(Stored("dense", 4)),
        ]);
        var gradients = GradientDescent.ZerosLike(network);
        var tape = new Tape();
        tape.Begin(gradients);
        var scores = network.Forward(Matrix.Of(Reference.Values("windows"), 3), tape);
        Reference.Close(Reference.Values("scores"), scores.Span.ToArray(), 1e-6);
        CrossEntropy.Apply(scores, [1, 3], 0.5f);
        network.Backward(scores, tape);
        Reference.Close(Reference.Values("lstm_gradient"), gradients[lstm].Span.ToArray(), 1e-7);
        Reference.Close(Reference.Values("attention_gradient"), gradients[attention].Span.ToArray(), 1e-7);

        float[] firstWindow = [.. Reference.Values("windows").Chunk(6).SelectMany(step => step[..3])];
        float[] staged = network.ToStages().Aggregate(firstWindow, (values, stage) => stage.Apply(values));
        Reference.Close(Reference.Values("scores")[..4], staged, 1e-6);
    }

    [Fact]
    public void Muon_brings_every_singular_value_near_one_and_keeps_the_directions()
    {
        var matrix = Random(24, 8);
        for (int row = 0; row < matrix.Rows; row++)
        {
            matrix.Row(row)[0] *= 30;
        }

        var before = Exact().Svd();
        new Muon(24, 8).Orthogonalize(matrix);
        var inOldDirections = before.U.Transpose() * Exact() * before.VT.Transpose();
        Assert.True(before.ConditionNumber > 20);
        Assert.All(inOldDirections.EnumerateIndexed(), cell =>
            Assert.Equal(cell.Item1 == cell.Item2 ? 1 : 0, cell.Item3, cell.Item1 == cell.Item2 ? 0.35 : 1e-3)
        );

        MathNet.Numerics.LinearAlgebra.Matrix<double> Exact() =>
            MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense<double>(24, 8, (row, column) => matrix.Row(row)[column]);
    }

    [Fact]
    public void The_squashing_functions_keep_their_stated_error()
    {
        float[] inputs = [.. Enumerable.Range(-30_000, 60_001).Select(step => step / 1000f), 1e30f, -1e30f];
        float[] sigmoids = [.. inputs];
        float[] tanhs = [.. inputs];
        Activations.Sigmoid(sigmoids);
        Activations.Tanh(tanhs);
        Reference.Close(inputs.Select(x => (float)(1 / (1 + Math.Exp(-x)))), sigmoids, 3e-7);
        Reference.Close(inputs.Select(x => (float)Math.Tanh(x)), tanhs, 3e-7);
    }

    private static Weights Stored(string key, int outputs)
    {
        float[] values = Reference.Values(key);
        return new Weights(
            new AffineMap(
                new FloatTensor(values[..^outputs], (values.Length / outputs) - 1, outputs),
                values[^outputs..]
            )
        );
    }

    private void CheckWidth<TLanes, TVector>(int rows, int depth, int columns)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        var (left, right, bias) = (Random(rows, depth), Random(depth, columns), Random(1, columns));
        float[] expected =
        [
            .. Enumerable
                .Range(0, rows * columns)
                .Select(at =>
                    bias.Span[at % columns]
                    + Enumerable.Range(0, depth).Sum(k => left.Row(at / columns)[k] * right.Row(k)[at % columns])
                ),
        ];
        var transposed = new Matrix(depth, rows);
        left.TransposeTo(transposed);
        foreach (bool isTransposed in new[] { false, true })
        {
            var sum = new Matrix(rows, columns);
            sum.FillRows(bias.Span);
            MatrixProduct.Add<TLanes, TVector>(isTransposed ? transposed : left, isTransposed, right, sum);
            Reference.Close(expected, sum.Span.ToArray(), 1e-4);
        }

        float[] output = new float[columns];
        new AffineMap(new FloatTensor(right.Span.ToArray(), depth, columns), bias.Span.ToArray()).Apply<
            TLanes,
            TVector
        >(left.Row(0), output);
        Reference.Close(expected[..columns], output, 1e-4);
    }

    private void CheckGradients(Network network, Matrix input, int[] targets)
    {
        const float nudge = 1e-3f;
        var gradients = GradientDescent.ZerosLike(network);
        var tape = new Tape { SideInput = Random(3, 2) };
        network.Backward(Pass().Gradient, tape);
        foreach (var weights in network.Weights)
        {
            Assert.True(gradients[weights].Span.ToArray().Max(Math.Abs) > 0.01);
            for (int index = 0; index < weights.All.Span.Length; index++)
            {
                float value = weights.All.Span[index];
                weights.All.Span[index] = value + nudge;
                double above = Pass().Loss;
                weights.All.Span[index] = value - nudge;
                double below = Pass().Loss;
                weights.All.Span[index] = value;
                Assert.Equal(
                    (above - below) / (2 * nudge),
                    gradients[weights].Span[index],
                    3e-3 + (1e-3 * Math.Abs(above - below) / nudge)
                );
            }
        }

        (Matrix Gradient, double Loss) Pass()
        {
            tape.Begin(gradients, new SeededRandom(5));
            var scores = network.Forward(input, tape);
            return (scores, CrossEntropy.Apply(scores, targets, 1, [1, 2, 0.5f]));
        }
    }

    private DenseLayer Dense(int inputs, int outputs) => new(Weights.Glorot(inputs, outputs, _random));

    private CausalConvolutionLayer Convolution(int size, int dilation) =>
        new(Weights.Glorot(3 * size, size, _random), dilation);

    private Matrix Random(int rows, int columns) =>
        Matrix.Of([.. Enumerable.Range(0, rows * columns).Select(_ => (float)_random.Normal())], columns);
}
