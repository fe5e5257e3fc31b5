using System.Runtime.Intrinsics;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Learning;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Bench;

/// <summary>The default method's speed beside the alternatives', in one run.</summary>
internal static class SpeedBench
{
    /// <param name="set">The recordings to time it on.</param>
    /// <param name="parts">Any of training, tick and tool; none for all.</param>
    public static void Run(string set, string[] parts)
    {
        var recordings = DataSet.Load([set], new ReadOptions(), _ => { });
        var settings = new Settings(MethodCatalogue.Default, [new("steps", "300"), new("calibrate", "false")]);
        var model = Trainer.Train(recordings, settings, Rules.None, new TrainingRun());
        int bits =
            Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : 128;
        Console.WriteLine($"vectors of {bits} bits");
        if (Wanted("training"))
        {
            TrainingBench.Run(model, recordings);
        }

        if (Wanted("tick"))
        {
            TickBench.Run(new Model(model.Parts with { Detectors = [], MovementScales = [] }), recordings[0]);
        }

        if (Wanted("tool"))
        {
            ToolBench.Run(model, recordings[0]);
        }

        bool Wanted(string part) => parts.Length == 0 || parts.Contains(part);
    }
}
