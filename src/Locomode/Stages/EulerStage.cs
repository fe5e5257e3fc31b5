using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Stages;

/// <summary>Gives the other inputs as they are, then roll, pitch and yaw in radians for each quaternion.</summary>
internal sealed class EulerStage : Stage
{
    public const string Kind = "euler";

    private readonly int[] _order;

    /// <param name="order">Every input's index: the plain ones, then w, x, y and z of each quaternion.</param>
    /// <param name="quaternions">How many quaternions there are.</param>
    public EulerStage(int[] order, int quaternions)
    {
        Require.That(order.Order().SequenceEqual(Enumerable.Range(0, order.Length)), "the order of inputs is wrong");
        Require.That(4 * quaternions <= order.Length, "there are more quaternions than inputs");
        _order = order;
        Quaternions = quaternions;
    }

    public int Quaternions { get; }

    public override int InputSize => _order.Length;

    public override int OutputSize => InputSize - Quaternions;

    public static EulerStage From(StageRecord record) =>
        new(record.Tensors["order"].ToWhole(), record.Whole("quaternions"));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        int plain = InputSize - (4 * Quaternions);
        for (int index = 0; index < plain; index++)
        {
            output[index] = input[_order[index]];
        }

        for (int quaternion = 0; quaternion < Quaternions; quaternion++)
        {
            var at = _order.AsSpan(plain + (4 * quaternion), 4);
            var (w, x, y, z) = (input[at[0]], input[at[1]], input[at[2]], input[at[3]]);

            // Written as ratios, so the quaternion need not have length 1, and q gives the same as -q.
            float squaredLength = (w * w) + (x * x) + (y * y) + (z * z) + 1e-30f;
            var angles = output.Slice(plain + (3 * quaternion), 3);
            angles[0] = MathF.Atan2(2 * ((w * x) + (y * z)), (w * w) - (x * x) - (y * y) + (z * z));
            angles[1] = MathF.Asin(Math.Clamp(2 * ((w * y) - (x * z)) / squaredLength, -1, 1));
            angles[2] = MathF.Atan2(2 * ((w * z) + (x * y)), (w * w) + (x * x) - (y * y) - (z * z));
        }
    }

    public override StageRecord ToRecord() =>
        new(Kind) { Numbers = { ["quaternions"] = Quaternions }, Tensors = { ["order"] = FloatTensor.Of(_order) } };
}
