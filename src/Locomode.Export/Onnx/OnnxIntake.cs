using Locomode.Kernels;
using Locomode.Stages;

namespace Locomode.Export.Onnx;

/// <summary>The stages that come before the model clock, as nodes of a graph.</summary>
/// <param name="graph">The graph.</param>
/// <param name="callsBefore">How many calls came before this one.</param>
/// <param name="isFirst">Whether that is none.</param>
internal sealed class OnnxIntake(OnnxGraph graph, string callsBefore, string isFirst)
{
    public string Run(Stage stage, string input) =>
        stage switch
        {
            AlignmentStage alignment => graph.Node("MatMul", input, graph.Constant(Matrix(alignment))),
            EnvelopeStage envelope => Envelope(envelope, input),
            UnwrapStage unwrap => Unwrap(unwrap, input),
            QuaternionSignStage signs => Enumerable
                .Range(0, signs.Channels.Length / 4)
                .Aggregate(input, (value, quaternion) => QuaternionSign(signs, quaternion, value)),
            _ => throw new NotSupportedException($"There is no ONNX for {stage.GetType().Name}."),
        };

    private static FloatTensor Matrix(AlignmentStage stage)
    {
        int size = stage.InputSize;
        float[] matrix = new float[size * size];
        foreach (var (term, source) in stage.Sources.Index())
        {
            matrix[(source * size) + (term / AlignmentStage.Terms)] += stage.Weights[term];
        }

        return new FloatTensor(matrix, size, size);
    }

    private string Envelope(EnvelopeStage stage, string input)
    {
        string baselineShare = graph.Node("Where", isFirst, graph.Constant(1), graph.Constant(stage.Shares[0]));
        string plainShare = graph.Node("Div", graph.Constant(1), graph.Node("Add", callsBefore, graph.Constant(1)));
        string once = graph.Node("Sub", input, RunningMean(input, baselineShare));
        string twice = graph.Node("Sub", once, RunningMean(once, baselineShare));

        // A channel that is passed on gets a floor too, so that no logarithm is of 0.
        string floors = graph.Constant(Array.ConvertAll(stage.Floors, floor => floor > 0 ? floor : 1));
        string rectified = graph.Node("Add", graph.Node("Abs", twice), floors);
        string envelope = RunningMean(rectified, graph.Node("Max", plainShare, graph.Constant(stage.Shares[1])));
        return graph.Node("Where", IsPositive(stage.Floors), graph.Node("Log", envelope), input);

        string RunningMean(string value, string share)
        {
            var (mean, setMean) = graph.State(stage.InputSize);
            mean = graph.Node("Add", mean, graph.Node("Mul", share, graph.Node("Sub", value, mean)));
            setMean(mean);
            return mean;
        }
    }

    private string Unwrap(UnwrapStage stage, string input)
    {
        var (last, setLast) = graph.State(stage.InputSize);
        string perTurn = graph.Constant(Array.ConvertAll(stage.Periods, period => period > 0 ? 1 / period : 0));
        string turns = graph.Node("Mul", graph.Node("Sub", input, graph.Constant(stage.Centres)), perTurn);
        string isFar = graph.Node("Greater", graph.Node("Abs", last), graph.Constant(UnwrapStage.FurthestTurns));
        string apart = graph.Node("Sub", graph.Node("Where", isFar, graph.Constant(0), last), turns);
        string added = graph.Node("Floor", graph.Node("Add", apart, graph.Constant(0.5f)));
        setLast(graph.Node("Add", turns, added));
        return graph.Node("Add", input, graph.Node("Mul", added, graph.Constant(stage.Periods)));
    }

    // It works on whole rows, with zeros in the places of the other channels.
    private string QuaternionSign(QuaternionSignStage stage, int quaternion, string input)
    {
        float[] usual = new float[stage.InputSize];
        float[] isPart = new float[stage.InputSize];
        for (int at = 4 * quaternion; at < 4 * (quaternion + 1); at++)
        {
            usual[stage.Channels[at]] = stage.Usual[at];
            isPart[stage.Channels[at]] = 1;
        }

        var (last, setLast) = graph.State(stage.InputSize);
        string withLast = Dot(graph.Node("Where", isFirst, graph.Constant(usual), last));
        string sign = graph.Node(
            "Where",
            graph.Node("Less", withLast, graph.Constant(0)),
            graph.Constant(-1),
            graph.Constant(1)
        );
        string withUsual = graph.Node("Mul", sign, Dot(graph.Constant(usual)));
        string isFar = graph.Node("Less", withUsual, graph.Constant(QuaternionSignStage.FurthestCosine));
        string signed = graph.Node("Mul", input, graph.Node("Where", isFar, graph.Node("Neg", sign), sign));
        setLast(graph.Node("Mul", signed, graph.Constant(isPart)));
        return graph.Node("Where", IsPositive(isPart), signed, input);

        string Dot(string row) => graph.Node("MatMul", input, graph.Reshape(row, -1, 1));
    }

    private string IsPositive(float[] values) => graph.Node("Greater", graph.Constant(values), graph.Constant(0));
}
