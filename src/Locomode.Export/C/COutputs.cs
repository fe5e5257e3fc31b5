using Locomode.Decoding;
using Locomode.Storage;

namespace Locomode.Export.C;

/// <summary>
/// Writes the numbers and names of a model's outputs: its columns of labels, its cycle and its targets.
/// </summary>
internal static class COutputs
{
    /// <summary>Names for C and Python, all different.</summary>
    public static string[] Identifiers(IEnumerable<string> names)
    {
        string[] plain = [.. names.Select(CExport.AsIdentifier)];
        return
        [
            .. plain.Select((name, index) => plain.Count(other => Same(other, name)) > 1 ? $"{name}_{index}" : name),
        ];

        static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The fields at the end of the decision, which a model of one column of labels does not have.</summary>
    public static IEnumerable<string> Fields(Model model)
    {
        if (model.Transitions.Count > 0)
        {
            yield return "int transition; /* an index into lm_transitions, or -1 */";
        }

        if (model.Outputs.Count > 0)
        {
            yield return "int output_labels[LM_OUTPUTS]; /* an index into each one's lm_output_labels */";
            yield return "float output_confidences[LM_OUTPUTS];";
        }

        if (model.Targets.Count > 0)
        {
            yield return "float targets[LM_TARGETS]; /* the estimate of each of lm_targets */";
        }

        if (model.ShowsStrideRate)
        {
            yield return "float stride_rate_hz; /* 0 while no stride is under way */";
        }
    }

    /// <summary>For the header: the tables of names, and each output's place in its array.</summary>
    public static void Declare(CSource header, Model model)
    {
        if (model.Transitions.Count > 0)
        {
            header.Line("extern const char *const lm_transitions[LM_TRANSITIONS];");
        }

        if (model.Outputs.Count > 0)
        {
            header.Line("extern const char *const lm_outputs[LM_OUTPUTS];");
            header.Line("extern const char *const *const lm_output_labels[LM_OUTPUTS];");
            Places("OUTPUT", model.Outputs);
        }

        if (model.Targets.Count > 0)
        {
            header.Line("extern const char *const lm_targets[LM_TARGETS];");
            Places("TARGET", model.Targets);
        }

        void Places(string kind, IReadOnlyList<string> names)
        {
            foreach (var (index, name) in Identifiers(names).Index())
            {
                header.Define($"{kind}_{name.ToUpperInvariant()}", index);
            }
        }
    }

    public static void WriteNames(CSource source, Model model)
    {
        (string Table, IReadOnlyList<string> Names)[] tables =
        [
            ("labels", model.Labels),
            ("channels", model.Channels),
            ("reasons", DecisionNames.Reasons),
            ("transitions", model.Transitions),
            ("outputs", model.Outputs),
            ("targets", model.Targets),
            .. model.Outputs.Select((_, output) => ($"labels_of_output{output}", model.LabelsOf(output))),
        ];
        foreach (var (table, names) in tables.Where(one => one.Names.Count > 0))
        {
            source.Table(table, names);
        }

        if (model.Outputs.Count > 0)
        {
            string each = string.Join(", ", model.Outputs.Select((_, output) => $"lm_labels_of_output{output}"));
            source.Line($"const char *const *const lm_output_labels[] = {{{each}}};");
        }
    }

    public static void WriteConstants(CSource source, ModelParts parts)
    {
        WriteDecoders(source, [.. parts.Outputs.Labels.Select(output => output.Decoder)]);
        source.Define("VALUES", parts.Pipeline.OutputSize);
        source.Define("OVERFLOWED", OutputDecoder.Overflowed);
        source.Define("HIGHEST_CYCLE", CycleTracker.HighestCycle);
        source.Define("LEARNS_CYCLE", parts.Outputs.Cycle is { IsLearned: true } ? 1 : 0);
        source.Define("LIMITS_MODE_CHANGES", parts.Outputs.Phases is { ModeChangesIn: [_, ..] } ? 1 : 0);
        if (parts.Outputs.Phases is { } phases)
        {
            WritePhases(source, parts, phases);
        }

        if (parts.Outputs.Cycle is { IsFollowed: true } cycle)
        {
            source.Define("CYCLE_VALUE", parts.Outputs.ValuesOf(cycle).Start.Value);
            source.Define("USUAL_RATE_HZ", cycle.UsualRateHz);
            source.Define("FURTHEST_LOG_RATE", StrideProgress.FurthestLogRate);
            source.Define("PULL_S", StrideProgress.PullS(cycle));
            source.Define("RATE_MEMORY_S", CycleFollower.RateMemoryS);
            source.Define("LONGEST_STEP_S", CycleFollower.LongestStepS);
        }

        if (parts.Outputs.Targets.Length > 0)
        {
            WriteTargets(source, parts.InputOutputs());
        }
    }

    // In the units of the channels as they come now.
    private static void WriteTargets(CSource source, OutputList outputs)
    {
        var targets = outputs.Targets;
        source.Define("HAS_BANDS", targets.All(target => target.HasBand) ? 1 : 0);
        source.Define("LEAST_LOG_ERROR", NumberOutput.LeastLogError);
        source.Define("MOST_LOG_ERROR", NumberOutput.MostLogError);
        source.Table("target_values", Array.ConvertAll(targets, one => outputs.ValuesOf(one).Start.Value));
        source.Table("target_channels", Array.ConvertAll(targets, one => one.IsChange ? one.Channel : -1));
        source.Table("target_factors", Array.ConvertAll(targets, one => one.Factor));
        source.Table("target_means", Array.ConvertAll(targets, one => one.Factor * one.Mean));
        source.Table("target_units", Array.ConvertAll(targets, one => one.Factor * one.Unit));
        source.Table("band_halves", Array.ConvertAll(targets, one => one.BandHalf));
        source.Table("wide_halves", Array.ConvertAll(targets, one => one.WideHalf));
    }

    private static void WriteDecoders(CSource source, DecoderTables[] decoders)
    {
        source.Define("STATES", decoders.Sum(decoder => decoder.StateCount));
        source.Define("MOST_STATES", decoders.Max(decoder => decoder.StateCount));
        source.Define("SMOOTHING", decoders[0].Smoothing ? 1 : 0);
        source.Define("UNSURE_BELOW", decoders[0].UnsureBelow);
        source.Define("LOWEST_SCORE", Decoder.LowestLogLikelihood);
        source.Define("SMALLEST_BELIEF", Decoder.SmallestBelief);
        source.Table("state_counts", Array.ConvertAll(decoders, one => one.StateCount));
        source.Table("label_counts", Array.ConvertAll(decoders, one => one.LabelCount));
        source.Table("is_phases", Array.ConvertAll(decoders, one => Math.Min(1, one.Loop.Length)));
        source.Table("first_labels", Array.ConvertAll(decoders, one => one.FirstLabel));
        source.Table("score_weights", Array.ConvertAll(decoders, one => one.Smoothing ? one.ScoreWeight : 1));
        source.Table("confidence_slopes", Array.ConvertAll(decoders, one => one.ConfidenceSlope));
        source.Table("confidence_offsets", Array.ConvertAll(decoders, one => one.ConfidenceOffset));
        source.Table("state_labels", decoders.SelectMany(one => one.StateLabels).ToArray());
        source.Table("initial", decoders.SelectMany(one => one.Initial).ToArray());
        source.Table("steps", decoders.SelectMany(one => one.Steps).ToArray());
        source.Define("HAS_COSTS", decoders.Any(one => one.Costs.Length > 0) ? 1 : 0);
        if (decoders.Any(one => one.Costs.Length > 0))
        {
            source.Table("temperings", Array.ConvertAll(decoders, one => one.Tempering));
            source.Table(
                "costs",
                decoders.SelectMany(one => one.Costs is [] ? AlikeCosts(one.LabelCount) : one.Costs).ToArray()
            );
        }

        source.Table("next_labels", decoders.SelectMany(one => one.NextLabels()).ToArray());
    }

    private static IEnumerable<float> AlikeCosts(int labels) =>
        Enumerable.Range(0, labels * labels).Select(pair => pair / labels == pair % labels ? 0f : 1);

    private static void WritePhases(CSource source, ModelParts parts, LabelOutput phases)
    {
        source.Define("PHASE_COLUMN", parts.Outputs.IndexOf(phases));
        source.Define("ADAPTATION", CycleTracker.Adaptation);
        source.Define("LARGEST_SURPRISE", CycleTracker.LargestSurprise);
        source.Table("phase_durations_s", phases.Decoder.PhaseDurationsS);
        source.Table("phase_of_label", Array.ConvertAll(phases.Labels, label => Array.IndexOf(phases.Loop, label)));
        if (phases.ModeChangesIn is [_, ..] allowed)
        {
            source.Table("mode_changes_in", Array.ConvertAll(phases.Labels, label => allowed.Contains(label) ? 1 : 0));
        }
    }
}
