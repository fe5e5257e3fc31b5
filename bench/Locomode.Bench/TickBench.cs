using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Export.Onnx;
using Locomode.Kernels;
using Locomode.Learning.Examples;
using Locomode.Stages;
using Microsoft.ML.OnnxRuntime;

namespace Locomode.Bench;

/// <summary>A whole tick of a recogniser with no watch, against ONNX Runtime and against its bare products.</summary>
internal static class TickBench
{
    public static void Run(Model model, Recording recording)
    {
        var ticks = TrainingSet.For(model, [recording]).Runs.MaxBy(run => run.Ticks)!;
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(OnnxExport.Of(model).Bytes, options);
        double[] seconds = Timing.InTurns(
            Recognizing(model, ticks),
            Products(model, ticks),
            Onnx(session, ticks),
            Stages(model, ticks)
        );
        double[] us = [.. seconds.Select(all => 1e6 * all / ticks.Ticks)];
        Console.WriteLine($"a tick: {us[0]:F2} µs");
        Console.WriteLine($"  its bare products: {us[1]:F2} µs; the tick takes {us[0] / us[1]:F2} times that");
        Console.WriteLine($"  its stages alone: {us[3]:F2} µs, {us[3] / us[1]:F2} times the products");
        Console.WriteLine($"  ONNX Runtime, the network alone: {us[2]:F1} µs, {us[2] / us[0]:F1} times the tick");
    }

    // Samples come at the tick rate, so that each runs the guard, the clock, every stage and the decoder.
    private static Action Recognizing(Model model, TickRun ticks)
    {
        var recognizer = new Recognizer(model);
        return () =>
        {
            recognizer.Reset();
            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                if (recognizer.Step(tick / model.Parts.TickRateHz, ticks.Tick(tick)).Status == DecisionStatus.Fault)
                {
                    throw new InputException("A fault skips the stages. Time a recording that has none.");
                }
            }
        };
    }

    // The model's network with its scaling, and none of the guard, the clock or the decoder.
    private static Action Stages(Model model, TickRun ticks)
    {
        var pipeline = model.Parts.Pipeline;
        var state = new AlignedFloats(pipeline.StateSize);
        long[] calls = new long[pipeline.Stages.Count];
        float[] output = new float[pipeline.OutputSize];
        return () =>
        {
            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                pipeline.Step(ticks.Tick(tick), output, state.Span, calls);
            }
        };
    }

    // No product waits for the one before it here, as each must in a tick.
    private static Action Products(Model model, TickRun ticks)
    {
        AffineMap[] maps =
        [
            .. model.Parts.Pipeline.Stages.OfType<DenseStage>().Select(stage => stage.Map),
            .. model.Parts.Pipeline.Stages.OfType<CausalConvolutionStage>().Select(stage => stage.Map),
        ];
        var input = new AlignedFloats(maps.Max(map => map.Inputs));
        var output = new AlignedFloats(maps.Max(map => map.Outputs));
        input.Span.Fill(0.5f);
        return () =>
        {
            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                foreach (var map in maps)
                {
                    map.Apply(input.Span, output.Span);
                }
            }
        };
    }

    // Its fastest use: buffers bound once, and two states that change places so that none is copied.
    private static Action Onnx(InferenceSession session, TickRun ticks)
    {
        float[] input = new float[ticks.Channels];
        OrtValue[] states = [Row(session.InputMetadata["state"]), Row(session.InputMetadata["state"])];
        var tickValue = OrtValue.CreateTensorValueFromMemory(input, [1, input.Length]);
        var scores = Row(session.OutputMetadata["scores"]);
        var options = new RunOptions();
        OrtIoBinding[] bindings = [Bind(states[0], states[1]), Bind(states[1], states[0])];
        return () =>
        {
            for (int tick = 0; tick < ticks.Ticks; tick++)
            {
                ticks.Tick(tick).CopyTo(input);
                session.RunWithBinding(options, bindings[tick % 2]);
            }
        };

        OrtIoBinding Bind(OrtValue state, OrtValue next)
        {
            var binding = session.CreateIoBinding();
            binding.BindInput("tick", tickValue);
            binding.BindInput("state", state);
            binding.BindOutput("scores", scores);
            binding.BindOutput("next_state", next);
            return binding;
        }
    }

    private static OrtValue Row(NodeMetadata node) =>
        OrtValue.CreateTensorValueFromMemory(new float[node.Dimensions[1]], [1, node.Dimensions[1]]);
}
