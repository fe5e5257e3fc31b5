namespace Locomode;

/// <summary>A decision with all that goes with it.</summary>
/// <param name="Main">The decision.</param>
/// <param name="Cells">
/// One for each of <see cref="Decoding.OutputList.Columns"/>. The recogniser goes on writing to them.
/// </param>
internal readonly record struct FullDecision(Decision Main, float[] Cells)
{
    /// <summary>Ones that can be kept.</summary>
    public static FullDecision[] Copies(ReadOnlySpan<FullDecision> decisions) =>
        Array.ConvertAll(decisions.ToArray(), decision => decision with { Cells = [.. decision.Cells] });
}
