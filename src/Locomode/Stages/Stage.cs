namespace Locomode.Stages;

/// <summary>
/// One step of a model, from a vector to a vector. A stage never changes: its history lives in state that the caller
/// owns, and a reset is that state set to zero and the count of calls back at 0.
/// </summary>
internal abstract class Stage
{
    public abstract int InputSize { get; }

    public abstract int OutputSize { get; }

    /// <summary>How many floats of history and working space <see cref="Step"/> needs.</summary>
    public virtual long StateSize => 0;

    /// <summary>How many values training chose.</summary>
    public virtual int ParameterCount => 0;

    /// <summary>The stage gives an output on its first call and then on every this many.</summary>
    public virtual int Hop => 1;

    /// <summary>Takes one input. On calls that <see cref="Hop"/> passes over, the output need not be written.</summary>
    /// <param name="input"><see cref="InputSize"/> values.</param>
    /// <param name="output"><see cref="OutputSize"/> values, apart from the input.</param>
    /// <param name="state"><see cref="StateSize"/> values, as the last call left them.</param>
    /// <param name="call">How many calls came before this one since the reset.</param>
    public abstract void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call);

    /// <summary>
    /// The output for one input straight after a reset. It allocates, so it is for training and tests.
    /// </summary>
    public float[] Apply(float[] input)
    {
        float[] output = new float[OutputSize];
        Step(input, output, new float[StateSize], 0);
        return output;
    }

    public abstract StageRecord ToRecord();
}
