using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>
/// Gives each quaternion the sign that keeps it next to the last, since q and -q are one orientation. It starts on the
/// side of the usual orientation, and goes back to that side when it has turned well past the opposite one.
/// </summary>
internal sealed class QuaternionSignStage : Stage
{
    public const string Kind = "quaternion_sign";

    /// <summary>The cosine of half of some 220 degrees.</summary>
    public const float FurthestCosine = -0.35f;

    private readonly int _size;

    /// <param name="size">The number of inputs.</param>
    /// <param name="channels">The four inputs of each quaternion.</param>
    /// <param name="usual">Each one's usual orientation, over its squared length.</param>
    public QuaternionSignStage(int size, int[] channels, float[] usual)
    {
        Require.That(channels.Length == usual.Length && channels.Length % 4 == 0, "a quaternion is ragged");
        Require.That(channels.All(channel => channel >= 0 && channel < size), "a quaternion's channel is unknown");
        _size = size;
        Channels = channels;
        Usual = usual;
    }

    public int[] Channels { get; }

    public float[] Usual { get; }

    public override int InputSize => _size;

    public override int OutputSize => _size;

    /// <summary>The last outputs.</summary>
    public override long StateSize => Channels.Length;

    public static QuaternionSignStage From(StageRecord record) =>
        new(record.Whole("size"), record.Tensors["channels"].ToWhole(), record.Tensors["usual"].Values);

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        input[.._size].CopyTo(output);
        for (int first = 0; first < Channels.Length; first += 4)
        {
            float withLast = 0;
            float withUsual = 0;
            for (int at = first; at < first + 4; at++)
            {
                withLast += input[Channels[at]] * (call == 0 ? Usual[at] : state[at]);
                withUsual += input[Channels[at]] * Usual[at];
            }

            float sign = withLast < 0 ? -1 : 1;
            sign = sign * withUsual < FurthestCosine ? -sign : sign;
            for (int at = first; at < first + 4; at++)
            {
                state[at] = sign * input[Channels[at]];
                output[Channels[at]] = state[at];
            }
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind)
        {
            Numbers = { ["size"] = _size },
            Tensors = { ["channels"] = FloatTensor.Of(Channels), ["usual"] = new FloatTensor(Usual) },
        };
}
