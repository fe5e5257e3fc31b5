using Locomode.Storage;
using Locomode.Watching;

namespace Locomode.Export.C;

/// <summary>Writes the watches for unfamiliar input and for strides.</summary>
internal static class CWatch
{
    /// <summary>Returns the detectors' pipelines, whose memories the state must hold.</summary>
    public static CPipeline[] Write(CSource source, Model model)
    {
        var parts = model.Parts;
        source.Define("KNOWS_REST", parts.Outputs.Modes is not null ? 1 : 0);
        source.Define("NEEDS_STRIDES", model.IsPhaseModel || parts.Outputs.Modes is null ? 1 : 0);
        if (parts.MovementScales.Length > 0)
        {
            WriteStrides(source, parts);
        }

        var detectors = parts.Detectors;
        CPipeline[] pipelines =
        [
            .. detectors.Select((one, at) => CPipeline.Write(source, one.Pipeline, $"detector{at}")),
        ];
        if (detectors.Length == 0)
        {
            return pipelines;
        }

        source.Line();
        source.Define("FIRST_EVIDENCE", FamiliarityWatch.FirstEvidence);
        source.Define("CLEARED_BELOW", FamiliarityWatch.ClearedBelow);
        source.Table("detector_limits", Array.ConvertAll(detectors, one => one.Limit));
        source.Table("detector_spreads", Array.ConvertAll(detectors, one => one.Spread));
        source.Table("detector_most_spreads", Array.ConvertAll(detectors, one => one.Weighing.MostSpreads));
        source.Table(
            "detector_shares",
            Array.ConvertAll(detectors, one => FamiliarityWatch.ShareOfEachOutput(one, parts.TickRateHz))
        );
        source.Table(
            "settling_outputs",
            Array.ConvertAll(detectors, one => Math.Min(one.SettlingOutputs, short.MaxValue))
        );
        string[] names = [.. pipelines.Select(pipeline => pipeline.Name)];
        source.Function(
            "void lm_forget_detectors(lm_state *state)",
            names.Select(name => $"lm_forget_{name}(&state->{name});")
        );
        source.Function(
            "int lm_run_detector(lm_state *state, int detector, float *output)",
            [
                "switch (detector) {",
                .. names.Select((name, at) => $"case {at}: return lm_run_{name}(&state->{name}, state->tick, output);"),
                "default: return 0;",
                "}",
            ]
        );
        source.Include("watch");
        return pipelines;
    }

    private static void WriteStrides(CSource source, ModelParts parts)
    {
        source.Define("TICK_S", (float)(1 / parts.TickRateHz));
        source.Define("STRIDE_PARTS", parts.Outputs.Phases?.Labels.Length ?? 4);
        source.Define("QUICK_S", StrideWatch.QuickS);
        source.Define("SLOW_S", StrideWatch.SlowS);
        source.Define("MOVING_SQUARES", StrideWatch.MovingSquares(parts.MovementScales));
        source.Define("QUIET_STRIDES", StrideWatch.QuietStrides);
        source.Define("STALLED_STRIDES", StrideWatch.StalledStrides);
        source.Table("movement_scales", parts.MovementScales);
        source.Include("still");
    }
}
