using System.Numerics.Tensors;
using Locomode.Data.Statistics;
using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>Layers, one after another.</summary>
internal sealed class Network(IEnumerable<Layer> layers)
{
    private readonly Layer[] _layers = [.. layers];

    public IEnumerable<Weights> Weights => _layers.Select(layer => layer.Weights).OfType<Weights>();

    /// <summary>A dense layer, residual causal convolutions of doubling dilation, and a dense layer.</summary>
    public static Network Convolutional(int inputs, int width, int blocks, int outputs, SeededRandom random)
    {
        const int taps = CausalConvolutionStage.Taps;
        return new Network([
            new DenseLayer(Start(inputs, width)),
            .. Enumerable
                .Range(0, blocks)
                .Select(at => new CausalConvolutionLayer(Start(taps * width, width), 1 << at)),
            new DenseLayer(Start(width, outputs)),
        ]);

        Weights Start(int rows, int columns) => new(rows, columns, 1 / Math.Sqrt(rows), random);
    }

    /// <summary>A trainable copy of the dense and convolution stages among these.</summary>
    public static Network From(IEnumerable<Stage> stages)
    {
        return new Network(stages.Select(LayerOf).OfType<Layer>());

        static Layer? LayerOf(Stage stage) =>
            stage switch
            {
                DenseStage dense => new DenseLayer(new Weights(dense.Map), dense.Rectified),
                CausalConvolutionStage block => new CausalConvolutionLayer(new Weights(block.Map), block.Dilation),
                _ => null,
            };
    }

    public Matrix Forward(Matrix input, Tape tape)
    {
        foreach (var layer in _layers)
        {
            input = layer.Forward(input, tape);
        }

        return input;
    }

    /// <summary>Goes back as far as the first layer that is not frozen.</summary>
    public void Backward(Matrix outputGradient, Tape tape)
    {
        int first = Array.FindIndex(_layers, layer => layer.Weights is { Frozen: false });
        for (int index = _layers.Length - 1; index >= first; index--)
        {
            outputGradient = _layers[index].Backward(outputGradient, tape, inputWanted: index > first);
        }
    }

    public Stage[] ToStages() => [.. _layers.Select(layer => layer.ToStage()).OfType<Stage>()];

    /// <summary>Moves each weight this share of the way to that of another network of the same shape.</summary>
    public void MoveTowards(Network other, float share)
    {
        foreach (var (own, theirs) in Weights.Zip(other.Weights).Where(pair => !pair.First.Frozen))
        {
            TensorPrimitives.Lerp(own.All.Span, theirs.All.Span, share, own.All.Span);
            own.Changed();
        }
    }

    public float[][] Snapshot() => [.. Weights.Select(weights => weights.All.Span.ToArray())];

    public void Restore(float[][] snapshot)
    {
        foreach (var (weights, values) in Weights.Zip(snapshot))
        {
            values.CopyTo(weights.All.Span);
            weights.Changed();
        }
    }
}
