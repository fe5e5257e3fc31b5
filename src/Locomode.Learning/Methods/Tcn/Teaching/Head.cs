using Locomode.Learning.Examples;
using Locomode.Learning.Numerics.Networks;

namespace Locomode.Learning.Methods.Tcn.Teaching;

/// <summary>A stretch of a run as the network's first layer takes it.</summary>
/// <param name="Input">[tick, column].</param>
/// <param name="Run">Where it is from.</param>
/// <param name="Positions">Where in the run each tick is from.</param>
/// <param name="Speed">How much faster than recorded it is played.</param>
internal sealed record Crop(Matrix Input, TickRun Run, double[] Positions, double Speed)
{
    /// <summary>Whether its sizes are near enough to those recorded for the targets to be true of it.</summary>
    public bool IsTrueToSize { get; init; } = true;

    /// <summary>Whether it goes back in its run, or stands at the run's end, between two of its ticks.</summary>
    public bool JumpsBetween(int first, int last) =>
        Positions[last] - Positions[first] < (Speed * (last - first)) - 0.5;
}

/// <summary>What one output is taught on a crop. A tick with no truth teaches it nothing.</summary>
internal abstract class Head
{
    // Beyond this many deviations an error counts in proportion, so that a wild value cannot rule a step.
    private const float LargestError = 1;

    /// <summary>Overwrites the output's values with the gradient of the loss.</summary>
    /// <param name="values">[tick, value]: the network's, for this output.</param>
    /// <param name="crop">The crop.</param>
    /// <param name="truth">That of the crop's run.</param>
    /// <param name="scale">What one tick counts for.</param>
    /// <param name="general">
    /// In fine-tuning, the general network's values, which stand in for all that the wearer's data has no truth of.
    /// They may be overwritten.
    /// </param>
    public abstract void Teach(Matrix values, Crop crop, TickTruth truth, float scale, Matrix? general);

    /// <summary>The gradient of Huber's loss for one value; 0 if nothing is wanted of it.</summary>
    protected static float Error(Matrix values, int tick, int at, float truth, Matrix? general)
    {
        float wanted = float.IsNaN(truth) && general is { } kept ? kept.Row(tick)[at] : truth;
        return float.IsNaN(wanted) ? 0 : Math.Clamp(values.Row(tick)[at] - wanted, -LargestError, LargestError);
    }
}
