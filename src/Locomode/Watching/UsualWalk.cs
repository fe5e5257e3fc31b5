using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Watching;

/// <summary>
/// How the training people walk on the level, to compare a wearer's sensors with. No decision uses it.
/// </summary>
/// <param name="Label">The mode that was taken for level walking; empty for a phase model.</param>
/// <param name="Strides">[person, point, channel]: each one's mean stride, all starting at the same point.</param>
/// <param name="Deviations">[person, channel], over all of that walking.</param>
/// <param name="StridesS">Each one's usual stride time.</param>
internal sealed record UsualWalk(string Label, FloatTensor Strides, FloatTensor Deviations, float[] StridesS)
{
    public const int Points = 48;

    public void Validate(int channels)
    {
        Require.That(
            StridesS.Length is > 0 and <= 1000
                && Strides.Shape.SequenceEqual([StridesS.Length, Points, channels])
                && Deviations.Shape.SequenceEqual([StridesS.Length, channels]),
            "the usual walk does not fit the channels"
        );
    }
}
