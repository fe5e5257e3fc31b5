using Locomode.Decoding;

namespace Locomode.Export.Onnx;

/// <summary>
/// Gives a model's further outputs their own names in the graph, with the numbers in their own units.
/// </summary>
internal static class OnnxOutputs
{
    /// <param name="graph">The graph.</param>
    /// <param name="values">The last stage's.</param>
    /// <param name="first">Where those of the further outputs start.</param>
    /// <param name="outputs">What they are.</param>
    public static IEnumerable<(string Name, string Value, int Size)> Of(
        OnnxGraph graph,
        string values,
        int first,
        ModelOutputs outputs
    )
    {
        foreach (var output in outputs.Labels)
        {
            yield return ($"{output.Name}_scores", Next(output.Labels.Length), output.Labels.Length);
        }

        if (outputs.Cycle is { IsLearned: true } cycle)
        {
            yield return ("cycle_cos_sin", Next(2), 2);
            yield return (
                "stride_rate_hz",
                graph.Node("Mul", graph.Node("Exp", Next(1)), graph.Constant(cycle.UsualRateHz)),
                1
            );
        }

        if (outputs.Targets is [_, ..] targets)
        {
            string scaled = graph.Node(
                "Mul",
                Next(targets.Length),
                graph.Constant(Array.ConvertAll(targets, one => one.Deviation))
            );
            yield return (
                "targets",
                graph.Node("Add", scaled, graph.Constant(Array.ConvertAll(targets, one => one.Mean))),
                targets.Length
            );
        }

        string Next(int count)
        {
            first += count;
            return graph.Columns(values, first - count, count);
        }
    }
}
