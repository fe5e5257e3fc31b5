using Locomode.Stages;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// The trainable form of a stage. It keeps nothing between calls, so threads share it, each with a tape.
/// </summary>
internal abstract class Layer
{
    /// <summary>Null for a layer with nothing to learn.</summary>
    public virtual Weights? Weights => null;

    public abstract Matrix Forward(Matrix input, Tape tape);

    /// <summary>
    /// Adds the weights' gradient to the tape, and returns the input's if it is wanted. It may overwrite the output's.
    /// </summary>
    public abstract Matrix Backward(Matrix outputGradient, Tape tape, bool inputWanted);

    /// <summary>The stage that does the same at run time; null for a layer that only matters in training.</summary>
    public abstract Stage? ToStage();
}
