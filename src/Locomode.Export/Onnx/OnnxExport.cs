using System.Globalization;
using System.Text.Json.Nodes;
using Locomode.Kernels;
using Locomode.Stages;
using Locomode.Storage;

namespace Locomode.Export.Onnx;

/// <summary>
/// A network's stages as an ONNX graph of one tick, with explicit state that starts as zeros. Every value between
/// stages is one row. The guard, the model clock and the decoder are not in it.
/// </summary>
internal sealed class OnnxExport
{
    private readonly OnnxGraph _graph = new();
    private readonly string _ticksBefore;
    private readonly string _isFirst;
    private readonly string _isScored;

    private OnnxExport(int hop)
    {
        // A float stops counting at 16 million, which does no harm: only small counts are told apart.
        (_ticksBefore, var setTicks) = _graph.State(1);
        var (sinceScore, setSince) = _graph.State(1);
        setTicks(_graph.Node("Add", _ticksBefore, _graph.Constant(1)));
        setSince(
            _graph.Node("Mod", ("fmod", 1), _graph.Node("Add", sinceScore, _graph.Constant(1)), _graph.Constant(hop))
        );
        _isFirst = _graph.Node("Less", _ticksBefore, _graph.Constant(0.5f));
        _isScored = _graph.Node("Less", sinceScore, _graph.Constant(0.5f));
    }

    public static bool IsNetwork(Model model) =>
        model.Parts.Pipeline.Stages.Any(stage => stage is CausalConvolutionStage or LstmStage or CascadeStage);

    public static (byte[] Bytes, int StateSize) Of(Model model)
    {
        var parts = model.Parts;
        var pipeline = parts.Pipeline;
        var export = new OnnxExport(pipeline.Hop);

        string tick = NeedsIntake(parts) ? "tick" : export.Prepare(parts).Values;
        string scores = export.Run(pipeline, tick);
        var named = new OnnxOutputs(export._graph, tick, scores, parts.InputOutputs());
        var metadata = new Dictionary<string, string>
        {
            ["channels"] = JsonText.Array(model.Channels).ToJsonString(),
            ["labels"] = JsonText.Array(model.Labels).ToJsonString(),
            ["transitions"] = JsonText.Array(model.Transitions).ToJsonString(),
            ["tick_rate_hz"] = model.Parts.TickRateHz.ToString(CultureInfo.InvariantCulture),
            ["outputs"] = OutputStorage.Json(parts.Outputs).ToJsonString(),
        };
        if (parts.Outputs.Leading.Decoder.Costs is [_, ..] costs)
        {
            metadata["costs"] = new JsonArray([.. costs.Select(cost => (JsonNode)cost)]).ToJsonString();
        }

        int own = parts.Transitions is [] ? parts.Outputs.Leading.Width : pipeline.OutputSize;
        (string, string, int)[] outputs =
        [
            ("scores", own < pipeline.OutputSize ? export._graph.Columns(scores, 0, own) : scores, own),
            ("scored", export._graph.AsFloat(export._isScored), 1),
            .. named.Named(),
        ];
        return (export._graph.Finish(pipeline.InputSize, outputs, metadata, named.Bands()), export._graph.StateSize);
    }

    /// <summary>The stages that must run on every sample, before the clock; null if the model has none.</summary>
    public static (byte[] Bytes, int StateSize)? IntakeOf(Model model)
    {
        if (!NeedsIntake(model.Parts))
        {
            return null;
        }

        var export = new OnnxExport(1);
        var (values, missing) = export.Prepare(model.Parts);
        List<(string, string, int)> outputs = [("prepared", values, model.Channels.Count)];
        if (missing is not null)
        {
            outputs.Add(("missing", missing, model.Channels.Count));
        }

        var metadata = new Dictionary<string, string> { ["channels"] = JsonText.Array(model.Channels).ToJsonString() };
        return (export._graph.Finish(model.Channels.Count, [.. outputs], metadata), export._graph.StateSize);
    }

    // What is linear, as an alignment is, gives the same after the clock as before it.
    private static bool NeedsIntake(ModelParts parts) =>
        parts.Preparation.Length > 0 || !parts.Mends.All(mend => mend.IsLinear);

    private (string Values, string? Missing) Prepare(ModelParts parts)
    {
        var mends = new OnnxMends(_graph, parts);
        string mended = mends.Run("tick");
        return (parts.Intake() is { } intake ? Run(intake, mended) : mended, mends.Missing);
    }

    private string Run(Pipeline pipeline, string input) =>
        pipeline.Stages.Aggregate(input, (value, stage) => stage switch
            {
                StandardizeStage scaling => _graph.Node(
                    "Mul",
                    _graph.Node("Sub", value, _graph.Constant(scaling.Mean)),
                    _graph.Constant(scaling.Scale)
                ),
                RunningMeanStage mean => RunningMean(mean, value),
                DenseStage dense => dense.Rectified
                    ? _graph.Node("Relu", _graph.Affine(value, dense.Map))
                    : _graph.Affine(value, dense.Map),
                CausalConvolutionStage block => Convolution(block, value),
                LowPassStage filter => LowPass(filter, value),
                WindowStage window => Window(window, value),
                LstmStage lstm => Lstm(lstm, value),
                AttentionStage attention => Attention(attention, value),
                NearestNumberStage nearest => NearestNumber(nearest, value),
                TransitionClassStage => TransitionClass(stage.InputSize - 1, value),
                CascadeStage cascade => Cascade(cascade, value),
                _ => new OnnxIntake(_graph, _ticksBefore, _isFirst).Run(stage, value),
            });

    private string RunningMean(RunningMeanStage stage, string input)
    {
        var (mean, setMean) = _graph.State(stage.InputSize);
        string count = _graph.Node(
            "Min",
            _graph.Node("Add", _ticksBefore, _graph.Constant(1)),
            _graph.Constant(stage.TimeConstantTicks)
        );
        mean = _graph.Node("Add", mean, _graph.Node("Div", _graph.Node("Sub", input, mean), count));
        setMean(mean);
        return _graph.Join(input, _graph.Node("Sub", input, mean));
    }

    private string Convolution(CausalConvolutionStage stage, string input)
    {
        int size = stage.InputSize;
        int kept = 2 * stage.Dilation * size;
        var (history, setHistory) = _graph.State(kept);
        setHistory(_graph.Join(_graph.Columns(history, size, kept - size), input));
        string taps = _graph.Join(_graph.Columns(history, 0, size), _graph.Columns(history, kept / 2, size), input);
        return _graph.Node("Add", input, _graph.Node("Relu", _graph.Affine(taps, stage.Map)));
    }

    private string LowPass(LowPassStage stage, string input)
    {
        float[] c = stage.Coefficients;
        var (first, setFirst) = _graph.State(stage.InputSize);
        var (second, setSecond) = _graph.State(stage.InputSize);
        first = _graph.Node("Where", _isFirst, Times(input, 1 - c[0]), first);
        second = _graph.Node("Where", _isFirst, Times(input, c[2] - c[4]), second);
        string output = _graph.Node("Add", Times(input, c[0]), first);
        setFirst(_graph.Node("Sum", Times(input, c[1]), Times(output, -c[3]), second));
        setSecond(_graph.Node("Add", Times(input, c[2]), Times(output, -c[4])));
        return output;
    }

    private string Window(WindowStage stage, string input)
    {
        var (window, setWindow) = _graph.State(stage.OutputSize);
        string moved = _graph.Columns(_graph.Join(window, input), stage.InputSize, stage.OutputSize);
        window = _graph.Node("Where", _isFirst, _graph.Node("Tile", input, _graph.Wholes(1, stage.Length)), moved);
        setWindow(window);
        return window;
    }

    private string Lstm(LstmStage stage, string input)
    {
        int units = stage.Units;
        int inputs = stage.Map.Inputs - units;

        // ONNX orders the gates input, output, forget, candidate.
        int[] gates = [0, 3, 1, 2];
        int[] columns = [.. gates.SelectMany(gate => Enumerable.Range(gate * units, units))];
        float[] bias = [.. columns.Select(column => stage.Map.Bias[column]), .. new float[4 * units]];
        string hidden = _graph.Node(
            "LSTM",
            ("hidden_size", units),
            _graph.Reshape(input, stage.Steps, 1, inputs),
            Weights(0, inputs),
            Weights(inputs, units),
            _graph.Constant(new FloatTensor(bias, 1, bias.Length))
        );
        return _graph.Columns(
            _graph.Reshape(hidden, 1, -1),
            (stage.Steps * units) - stage.OutputSize,
            stage.OutputSize
        );

        string Weights(int firstRow, int rows) =>
            _graph.Constant(
                new FloatTensor(
                    [
                        .. columns.SelectMany(column =>
                            Enumerable.Range(firstRow, rows).Select(row => stage.Map.Weights.Row(row)[column])
                        ),
                    ],
                    1,
                    columns.Length,
                    rows
                )
            );
    }

    private string Attention(AttentionStage stage, string input)
    {
        string steps = _graph.Reshape(input, stage.Steps, -1);
        return _graph.Reshape(
            _graph.Node("Mul", steps, _graph.Node("Softmax", _graph.Affine(steps, stage.Map))),
            1,
            -1
        );
    }

    private string NearestNumber(NearestNumberStage stage, string input)
    {
        string distance = _graph.Node("Sub", input, _graph.Constant(stage.Numbers));
        return Times(_graph.Node("Mul", distance, distance), -NearestNumberStage.Sharpness);
    }

    private string TransitionClass(int labels, string input)
    {
        string highest = IndexOfHighest(input, labels + 1);
        string isChanging = _graph.Node("Greater", highest, _graph.Constant(labels - 0.5f));
        return _graph.Join(
            _graph.Columns(input, 0, labels),
            _graph.Node("Sub", _graph.AsFloat(isChanging), _graph.Constant(1))
        );
    }

    // A graph has no branches, so every network runs and the gate picks among their results.
    private string Cascade(CascadeStage stage, string input)
    {
        var (lastSteady, setLastSteady) = _graph.State(stage.Modes);
        string isSteady = _graph.Node(
            "Or",
            _isFirst,
            _graph.Node("Less", IndexOfHighest(Run(stage.Gate, input), 2), _graph.Constant(0.5f))
        );
        string steady = Run(stage.Steady, input);
        setLastSteady(
            _graph.Node("Where", _graph.Node("And", isSteady, _isScored), _graph.Node("Softmax", steady), lastSteady)
        );
        string features = _graph.Reshape(Run(stage.Trunk, input), stage.Steps, -1);
        if (stage.Rules.Columns > 0)
        {
            string expected = _graph.Node("MatMul", lastSteady, _graph.Constant(stage.Rules));

            // Along the row, since ST's converter does not tile the first dimension.
            string repeated = _graph.Node("Tile", expected, _graph.Wholes(1, stage.Steps));
            features = _graph.Join(features, _graph.Reshape(repeated, stage.Steps, -1));
        }

        string chances = _graph.Node("Softmax", Run(stage.Head, _graph.Reshape(features, 1, -1)));
        var toModes = new AffineMap(stage.Ends, [.. Enumerable.Repeat(1e-12f, stage.Modes)]);
        string narrowed = _graph.Node("Add", steady, _graph.Node("Log", _graph.Affine(chances, toModes)));
        string changing = _graph.Join(narrowed, IndexOfHighest(chances, stage.Head.OutputSize));
        return _graph.Node(
            "Where",
            isSteady,
            _graph.Join(steady, _graph.Constant(new FloatTensor([-1], 1, 1))),
            changing
        );
    }

    // The first of the highest, in floats throughout: ArgMax gives an int64, which ST's converter does not cast.
    private string IndexOfHighest(string row, int count)
    {
        string isLower = _graph.Node("Less", row, _graph.Reduce("ReduceMax", row));
        string indices = _graph.Constant(FloatTensor.Of(Enumerable.Range(0, count)));
        return _graph.Reduce("ReduceMin", _graph.Node("Where", isLower, _graph.Constant(count), indices));
    }

    private string Times(string value, float factor) => _graph.Node("Mul", value, _graph.Constant(factor));
}
