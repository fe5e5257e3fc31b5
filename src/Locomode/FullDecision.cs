namespace Locomode;

/// <summary>A decision with the model's further outputs, whose arrays the recogniser goes on writing to.</summary>
internal readonly record struct FullDecision(Decision Main, OutputDecision[] Outputs, float[] Targets)
{
    public static FullDecision[] Copies(ReadOnlySpan<FullDecision> decisions) =>
        Array.ConvertAll(decisions.ToArray(), decision => decision.Copy());

    /// <summary>One that can be kept. It allocates only for a model that has further outputs.</summary>
    public FullDecision Copy() => new(Main, Outputs is [] ? [] : [.. Outputs], Targets is [] ? [] : [.. Targets]);
}
