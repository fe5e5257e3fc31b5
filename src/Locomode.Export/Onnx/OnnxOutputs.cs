using Locomode.Decoding;

namespace Locomode.Export.Onnx;

/// <summary>Gives a model's outputs their own names in the graph, with the numbers in their own units.</summary>
/// <param name="graph">The graph.</param>
/// <param name="tick">What the first stage was given.</param>
/// <param name="values">The last stage's.</param>
/// <param name="outputs">What they are.</param>
internal sealed class OnnxOutputs(OnnxGraph graph, string tick, string values, OutputList outputs)
{
    /// <summary>All but the leading labels.</summary>
    public IEnumerable<(string Name, string Value, int Size)> Named()
    {
        foreach (var output in outputs.Labels.Skip(1))
        {
            yield return ($"{output.Name}_scores", Values(output, 0, output.Width), output.Width);
        }

        if (outputs.Cycle is { IsLearned: true } cycle)
        {
            string rate = graph.Node("Mul", graph.Node("Exp", Values(cycle, 2)), graph.Constant(cycle.UsualRateHz));
            yield return ("cycle_cos_sin", Values(cycle, 0, 2), 2);
            yield return ("stride_rate_hz", rate, 1);
        }

        if (outputs.Targets is [_, ..] targets)
        {
            yield return ("targets", graph.Join([.. targets.Select(Estimate)]), targets.Length);
        }
    }

    /// <summary>The ends of the targets' bands, as they are on input that the model has grounds to judge.</summary>
    public IEnumerable<(string Name, string Value, int Size)> Bands()
    {
        if (outputs.Targets is [_, ..] targets && targets.All(target => target.HasBand))
        {
            string estimates = graph.Join([.. targets.Select(Estimate)]);
            string halves = graph.Join([.. targets.Select(Half)]);
            yield return ("targets_low", graph.Node("Sub", estimates, halves), targets.Length);
            yield return ("targets_high", graph.Node("Add", estimates, halves), targets.Length);
        }
    }

    private string Estimate(NumberOutput target)
    {
        string start = target.IsChange ? graph.Columns(tick, target.Channel, 1) : graph.Constant(target.Mean);
        string estimate = graph.Node("Add", graph.Node("Mul", Values(target, 0), graph.Constant(target.Unit)), start);
        return graph.Node("Mul", estimate, graph.Constant(target.Factor));
    }

    private string Half(NumberOutput target)
    {
        string logError = graph.Node("Max", Values(target, 1), graph.Constant(NumberOutput.LeastLogError));
        logError = graph.Node("Min", logError, graph.Constant(NumberOutput.MostLogError));
        return graph.Node("Mul", graph.Node("Exp", logError), graph.Constant(target.BandHalf));
    }

    private string Values(ModelOutput output, int first, int count = 1) =>
        graph.Columns(values, outputs.ValuesOf(output).Start.Value + first, count);
}
