using Locomode.Kernels;
using Locomode.Mending;
using Locomode.Storage;

namespace Locomode.Export.Onnx;

/// <summary>
/// A model's mends as nodes of a graph. A graph has no guard, so where a mend finds a value missing the last good one
/// stands in, and <see cref="Missing"/> says so.
/// </summary>
internal sealed class OnnxMends(OnnxGraph graph, ModelParts parts)
{
    /// <summary>A row with 1 for each missing value; null if no mend can find one.</summary>
    public string? Missing { get; private set; }

    public string Run(string input)
    {
        string values = parts.Mends.Aggregate(input, (row, mend) =>
            mend is ChannelMend single ? Rule(single, row) : Sums((SumMend)mend, row)
        );
        if (Missing is null)
        {
            return values;
        }

        // State starts as zeros, so it is kept as the distance from the mean.
        var (last, setLast) = graph.State(parts.Channels.Length);
        string mean = graph.Constant(parts.InputGuard().Mean);
        values = graph.Node("Where", IsPositive(Missing), graph.Node("Add", last, mean), values);
        setLast(graph.Node("Sub", values, mean));
        return values;
    }

    private string Rule(ChannelMend mend, string row)
    {
        string isOwn = IsPositive(graph.Constant([.. parts.Channels.Select(one => one == mend.Channel ? 1f : 0)]));
        string first = graph.Constant((float)mend.First);
        switch (mend.Rule)
        {
            case MendRule.Factor:
                return graph.Node("Where", isOwn, graph.Node("Mul", row, first), row);
            case MendRule.SignedBits:
                float counts = 1 << (int)mend.First;
                string isPositive = graph.Node("Less", row, graph.Constant(counts / 2));
                string signed = graph.Node("Where", isPositive, row, graph.Node("Sub", row, graph.Constant(counts)));
                return graph.Node("Where", isOwn, signed, row);
            case MendRule.Wrap:
                string turn = graph.Constant((float)(mend.Second - mend.First));
                string turns = graph.Node("Floor", graph.Node("Div", graph.Node("Sub", row, first), turn));
                return graph.Node("Where", isOwn, graph.Node("Sub", row, graph.Node("Mul", turns, turn)), row);
            case MendRule.Missing:
                return Blank(graph.Node("And", isOwn, graph.Node("Equal", row, first)), row);
            default:
                string isAbove = graph.Node("Greater", row, graph.Constant((float)mend.Second));
                return Blank(graph.Node("And", isOwn, graph.Node("Or", graph.Node("Less", row, first), isAbove)), row);
        }
    }

    private string Blank(string isMissing, string row)
    {
        Missing = graph.Node("Where", isMissing, graph.Constant(1), Missing ?? graph.Constant(0));
        return graph.Node("Where", isMissing, graph.Constant(0), row);
    }

    private string Sums(SumMend mend, string row)
    {
        int size = parts.Channels.Length;
        float[] weights = new float[size * size];
        foreach (var (column, channel) in parts.Channels.Index())
        {
            var terms = Array.FindLast(mend.Sums, sum => sum.Channel == channel).Terms ?? [(channel, 1)];
            foreach (var (source, weight) in terms)
            {
                weights[(Array.IndexOf(parts.Channels, source) * size) + column] += (float)weight;
            }
        }

        if (Missing is not null)
        {
            var reaches = new FloatTensor(Array.ConvertAll(weights, Math.Abs), size, size);
            Missing = graph.AsFloat(IsPositive(graph.Node("MatMul", Missing, graph.Constant(reaches))));
        }

        return graph.Node("MatMul", row, graph.Constant(new FloatTensor(weights, size, size)));
    }

    private string IsPositive(string row) => graph.Node("Greater", row, graph.Constant(0));
}
