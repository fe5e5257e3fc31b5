using System.Numerics;
using Locomode.Data;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;
using Locomode.Storage;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>Gives recordings the cycle that is found in them, as a column to learn, score or write.</summary>
internal static class CycleLabelling
{
    private const string Caution =
        "the cycle that is scored against is model-labelled: it was found in these recordings by looking ahead, so "
        + "its error does not include how far that is from the true gait events";

    /// <summary>Tells what was found, and warns of people who do not fit.</summary>
    public static List<Recording> WithCycle(IReadOnlyList<Recording> recordings, CycleZero? zero, TrainingRun run)
    {
        var found = CycleFinder.Find(recordings, zero, run);
        run.Tell(found.Summary);
        Array.ForEach(found.Warnings, run.Warn);
        return [.. recordings.Select((recording, index) => With(recording, found.Of(index), $"{found.Zero}"))];
    }

    /// <summary>The same, ready to be split and learned from even with no labels.</summary>
    public static List<Recording> ForLearning(IReadOnlyList<Recording> recordings, CycleZero? zero, TrainingRun run)
    {
        var labelled = WithCycle(recordings, zero, run);

        // One label, as in a set of level walking, is nothing to learn either.
        return recordings.IncludedLabels().Skip(1).Any() ? labelled : labelled.ConvertAll(WithoutLabels);
    }

    /// <summary>
    /// For a model that learned a found cycle, finds it again in recordings that bring none. One offset for all of them
    /// puts zero where the model has it, since a few people's mean stride may well have its peak elsewhere.
    /// </summary>
    public static List<Recording> ForModel(Model model, List<Recording> recordings, TrainingRun run)
    {
        if (ZeroOf(model) is not string zero || recordings.Any(HasCycle))
        {
            return recordings;
        }

        FoundCycle found;
        try
        {
            found = CycleFinder.Find(recordings, zero: null, run);
        }
        catch (InputException refusal) when (model.HasLabels || model.Targets.Count > 0)
        {
            run.Warn($"the cycle is left out. {refusal.Message}");
            return recordings;
        }

        float[][] cycles = run.Map(recordings.Count, found.Of);
        var sums = run.Map(recordings.Count, at => Offsets(Playback.Of(model, recordings[at]).Decisions, cycles[at]));
        float offset = (float)(sums.Aggregate(Complex.Add).Phase / Math.Tau);
        run.Tell($"found {found.Strides} strides for the cycle, and put their zero where the model has it on average");
        Array.ForEach(found.Warnings, run.Warn);
        var labelled = recordings.Zip(cycles, (one, cycle) =>
            With(one, Array.ConvertAll(cycle, share => (share + offset + 1) % 1), zero)
        );
        return [.. model.HasLabels ? labelled : labelled.Select(WithoutLabels)];
    }

    /// <summary>What a reader of scores must know of the cycle; none if nothing about it was found.</summary>
    public static string[] Cautions(IReadOnlyList<Recording> recordings, Model? model = null) =>
        recordings[0].Cycle?.FoundZero is not null ? [Caution]
        : model is not null && ZeroOf(model) is string zero && recordings.Any(HasCycle)
            ?
            [
                $"the model's cycle is model-labelled, with zero at {zero}; if the column '{FoundCycle.Column}' starts "
                    + "elsewhere in the stride, that offset is in the error",
            ]
        : [];

    private static string? ZeroOf(Model model) =>
        model.Parts.Provenance.Origin.GetValueOrDefault(Provenance.FoundCycle);

    private static Recording With(Recording recording, float[] cycle, string zero) =>
        recording with
        {
            Outputs =
            [
                .. recording.LabelColumns,
                new NumberColumn(FoundCycle.Column, cycle) { IsCycle = true, FoundZero = zero },
                .. recording.Targets,
            ],
        };

    private static Recording WithoutLabels(Recording recording) =>
        OutputCheck.WithEmptyLabels(recording with { Outputs = [new LabelColumn("", []), .. recording.Outputs[1..]] });

    // As turns of a circle, whose sum points to the mean offset.
    private static Complex Offsets(Decision[] decisions, float[] cycle) =>
        decisions
            .Zip(cycle, (decision, share) => decision.Cycle - share)
            .Where(float.IsFinite)
            .Aggregate(Complex.Zero, (sum, offset) => sum + StrideShape.Turn(offset));

    private static bool HasCycle(Recording recording) => recording.Cycle?.Values.Any(float.IsFinite) ?? false;
}
