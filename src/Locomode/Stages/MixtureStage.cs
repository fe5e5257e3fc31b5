using System.Numerics.Tensors;
using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>The log density of the input under each state's mixture of Gaussians.</summary>
internal sealed class MixtureStage : Stage
{
    public const string Kind = "mixture";

    private readonly FloatTensor _means;
    private readonly FloatTensor _whitening;
    private readonly FloatTensor _constants;
    private readonly AffineMap[] _maps = [];

    /// <param name="means">[Gaussian, input], a state's Gaussians together.</param>
    /// <param name="whitening">
    /// [Gaussian, input] of one over each deviation, or for full covariances [Gaussian, input, input] of a matrix that
    /// turns a distance from the mean into independent unit ones.
    /// </param>
    /// <param name="constants">[state, Gaussian]: the log of the weight times the density at the mean.</param>
    public MixtureStage(FloatTensor means, FloatTensor whitening, FloatTensor constants)
    {
        Require.That(means.Shape.Length == 2 && constants.Shape.Length == 2, "a mixture has the wrong shape");
        Require.That(means.Rows == constants.Values.Length && means.Values.Length > 0, "a mixture is ragged");
        int size = means.Columns;
        IsFull = whitening.Shape.Length == 3;
        Require.That(
            whitening.Shape.SequenceEqual(IsFull ? [means.Rows, size, size] : means.Shape),
            "a mixture is ragged"
        );
        _means = means;
        _whitening = whitening;
        _constants = constants;
        if (IsFull)
        {
            _maps =
            [
                .. whitening
                    .Values.Chunk(size * size)
                    .Select(m => new AffineMap(new FloatTensor(m, size, size), new float[size])),
            ];
        }
    }

    public bool IsFull { get; }

    public int GaussiansPerState => _constants.Columns;

    public override int InputSize => _means.Columns;

    public override int OutputSize => _constants.Rows;

    public override long StateSize => (2L * InputSize) + GaussiansPerState;

    /// <summary>Means, weights, and the distinct values of each covariance.</summary>
    public override int ParameterCount =>
        _means.Rows * (1 + InputSize + (IsFull ? InputSize * (InputSize + 1) / 2 : InputSize));

    public static MixtureStage From(StageRecord record) =>
        new(record.Tensors["means"], record.Tensors["whitening"], record.Tensors["constants"]);

    /// <summary>For one state of diagonal Gaussians: its first few, and then all of another such mixture's.</summary>
    public MixtureStage Joined(int kept, MixtureStage other)
    {
        kept = Math.Min(kept, GaussiansPerState);
        int count = kept + other.GaussiansPerState;
        return new MixtureStage(
            new FloatTensor([.. _means.Values[..(kept * InputSize)], .. other._means.Values], count, InputSize),
            new FloatTensor([.. _whitening.Values[..(kept * InputSize)], .. other._whitening.Values], count, InputSize),
            new FloatTensor([.. _constants.Values[..kept], .. other._constants.Values], 1, count)
        );
    }

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        var distance = state[..InputSize];
        var whitened = state.Slice(InputSize, InputSize);
        var logDensities = state.Slice(2 * InputSize, GaussiansPerState);
        for (int gaussian = 0; gaussian < _means.Rows; gaussian++)
        {
            TensorPrimitives.Subtract(input, _means.Row(gaussian), distance);
            if (IsFull)
            {
                _maps[gaussian].Apply(distance, whitened);
            }
            else
            {
                TensorPrimitives.Multiply(distance, _whitening.Row(gaussian), whitened);
            }

            float squares = 0;
            foreach (float value in whitened)
            {
                squares += value * value;
            }

            var (owner, place) = Math.DivRem(gaussian, logDensities.Length);
            logDensities[place] = _constants.Values[gaussian] - (squares / 2);
            if (place == logDensities.Length - 1)
            {
                output[owner] = place == 0 ? logDensities[0] : Softmax.Apply(logDensities, logDensities);
            }
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Tensors =
            {
                ["means"] = _means,
                ["whitening"] = _whitening,
                ["constants"] = _constants,
            },
        };
}
