using Locomode.Kernels;

namespace Locomode.Stages;

/// <summary>A pipeline with the history of one stream.</summary>
internal sealed class PipelineRunner(Pipeline pipeline)
{
    private readonly AlignedFloats _state = new(pipeline.StateSize);
    private readonly long[] _calls = new long[pipeline.Stages.Count];

    /// <summary>The latest output.</summary>
    public float[] Output { get; } = new float[pipeline.OutputSize];

    public void Reset()
    {
        _state.Span.Clear();
        Array.Clear(_calls);
    }

    /// <summary>Returns whether there is a new <see cref="Output"/>.</summary>
    public bool Step(ReadOnlySpan<float> input) => pipeline.Step(input, Output, _state.Span, _calls);
}
