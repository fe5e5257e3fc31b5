using Locomode.Export.Onnx;
using Locomode.Learning;
using Locomode.Learning.Fitting.Personalizing;
using Microsoft.ML.OnnxRuntime;

namespace Locomode.Tests.Device;

public class OnnxExportTests : Scratch
{
    [Theory]
    [InlineData("tcn", "")]
    [InlineData("lstm", "")]
    [InlineData("lstm", "output=number layers=2 last_step=true epochs=1")]
    [InlineData("lstm", "transition_class=true epochs=1")]
    [InlineData("lreal", "")]
    [InlineData("lreal", "rule_block=false attention=false epochs=2")]
    public void Onnx_runtime_gives_the_stages_scores_tick_by_tick(string method, string settings)
    {
        var model = settings.Length == 0 ? Lab.Trained(method) : Lab.Train(Lab.Recordings()[..2], method, settings);
        Tool.Run("export", Save(model), "--format", "onnx", "--out", Folder, "--name", "knee").Succeeded();
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(At("knee.onnx"), options);
        using var run = new RunOptions();
        var pipeline = model.Parts.Pipeline;
        (float[] own, long[] calls, float[] expected) = (
            new float[pipeline.StateSize],
            new long[pipeline.Stages.Count],
            new float[pipeline.OutputSize]
        );
        float[] state = new float[session.InputMetadata["state"].Dimensions[1]];
        for (int row = 600; row < 3000; row += 2)
        {
            float[] tick = Lab.Unseen.Modes.Sample(row).ToArray();
            using var tickValue = OrtValue.CreateTensorValueFromMemory(tick, [1, tick.Length]);
            using var stateValue = OrtValue.CreateTensorValueFromMemory(state, [1, state.Length]);
            using var outputs = session.Run(
                run,
                ["tick", "state"],
                [tickValue, stateValue],
                ["scores", "scored", "next_state"]
            );
            state = outputs[2].GetTensorDataAsSpan<float>().ToArray();
            bool scored = pipeline.Step(tick, expected, own, calls);
            Assert.Equal(scored ? 1 : 0, outputs[1].GetTensorDataAsSpan<float>()[0]);
            if (scored)
            {
                Reference.Close(expected, outputs[0].GetTensorDataAsSpan<float>().ToArray(), 1e-4);
            }
        }
    }

    [Fact]
    public void An_aligned_model_of_several_outputs_gives_each_under_its_name()
    {
        var walk = Outputs.Controller.Newcomer.ThighTurned(120);
        var model = Realignment.Run(Outputs.Controller.Model, walk.Only("level"), new TrainingRun()).Model;
        var (bytes, stateSize) = OnnxExport.Of(model);
        using var session = new InferenceSession(bytes);
        using var run = new RunOptions();
        var recognizer = new Recognizer(model);
        float[] state = new float[stateSize];
        for (int row = 1200; row < 1500; row++)
        {
            float[] tick = [.. walk.Sample(row)];
            using var tickValue = OrtValue.CreateTensorValueFromMemory(tick, [1, tick.Length]);
            using var stateValue = OrtValue.CreateTensorValueFromMemory(state, [1, state.Length]);
            string[] names = ["next_state", "scores", "targets", "phase_scores", "cycle_cos_sin", "stride_rate_hz"];
            using var outputs = session.Run(run, ["tick", "state"], [tickValue, stateValue], names);
            float[][] values = [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
            state = values[0];
            recognizer.Step(walk.TimesS[row], tick);
            Reference.Close(recognizer.Scores.ToArray(), values[1], 1e-3);
            Reference.Close(recognizer.Targets.ToArray(), values[2], 1e-3);
            Assert.Equal([4, 2, 1], values[3..].Select(one => one.Length));
        }
    }

    [Fact]
    public void The_two_graphs_give_the_forecasts_and_bands_of_a_model_with_every_feature()
    {
        using var intake = new Graph(OnnxExport.IntakeOf(Combined.Model)!.Value);
        using var network = new Graph(OnnxExport.Of(Combined.Model));
        var recognizer = new Recognizer(Combined.Model);
        int compared = 0;
        for (int row = 1200; row < 1500; row++)
        {
            float[] tick = intake.Step([.. Combined.Raw.Sample(row)], "prepared")[0];
            float[][] values = network.Step(tick, "targets", "targets_low", "targets_high");
            if (recognizer.Step(Combined.Raw.TimesS[row], Combined.Raw.Sample(row)).Status == DecisionStatus.Ok)
            {
                Reference.Close(recognizer.Targets.ToArray(), values[0], 1e-3);
                Reference.Close(recognizer.TargetLows.ToArray(), values[1], 1e-3);
                Reference.Close(recognizer.TargetHighs.ToArray(), values[2], 1e-3);
                compared++;
            }
        }

        Assert.InRange(compared, 50, 300);
    }

    [Fact]
    public void No_graph_casts_or_tiles_its_first_dimension()
    {
        var graph = Onnx.ModelProto.Parser.ParseFrom(OnnxExport.Of(Lab.Trained("lreal")).Bytes).Graph;
        Assert.DoesNotContain(graph.Node, node => node.OpType is "Cast" or "ArgMax");
        var repeats = graph
            .Node.Where(node => node.OpType == "Tile")
            .Select(node => graph.Initializer.Single(constant => constant.Name == node.Input[1]).Int64Data[0]);
        Assert.Equal([1, 1], repeats);
    }

    [Fact]
    public void Other_methods_are_sent_to_c() =>
        Tool.Run("export", Save(Lab.Trained("tree")), "--format", "onnx", "--out", Folder).Failed(1, "--format c");

    private sealed class Graph((byte[] Bytes, int StateSize) exported) : IDisposable
    {
        private readonly InferenceSession _session = new(exported.Bytes);
        private float[] _state = new float[exported.StateSize];

        public float[][] Step(float[] tick, params string[] names)
        {
            using var run = new RunOptions();
            using var tickValue = OrtValue.CreateTensorValueFromMemory(tick, [1, tick.Length]);
            using var stateValue = OrtValue.CreateTensorValueFromMemory(_state, [1, _state.Length]);
            using var outputs = _session.Run(run, ["tick", "state"], [tickValue, stateValue], ["next_state", .. names]);
            float[][] values = [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
            _state = values[0];
            return values[1..];
        }

        public void Dispose() => _session.Dispose();
    }
}
