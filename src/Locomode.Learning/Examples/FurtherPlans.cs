using Locomode.Data.Recordings;
using Locomode.Decoding;

namespace Locomode.Learning.Examples;

/// <summary>A further column of labels to learn.</summary>
/// <param name="Name">The column.</param>
/// <param name="Labels">In order.</param>
/// <param name="Loop">For phases, the labels in the order of a stride. Otherwise empty.</param>
/// <param name="Forbidden">[from, to].</param>
internal sealed record LabelPlan(string Name, string[] Labels, int[] Loop, bool[] Forbidden);

/// <summary>What is to be learned beside the first column of labels, in the order of a network's outputs.</summary>
internal sealed record FurtherPlans(LabelPlan[] Labels, CycleOutput? Cycle, NumberOutput[] Targets)
{
    public static FurtherPlans None { get; } = new([], null, []);

    public bool LearnsCycle => Cycle is { IsLearned: true };

    /// <summary>The recording with a cycle made from its phases, if that is what is learned.</summary>
    /// <param name="recording">The recording.</param>
    /// <param name="firstPhases">For each column of labels, the first too, its first phase; null for modes.</param>
    public Recording Completed(Recording recording, string?[] firstPhases)
    {
        if (Cycle is not { IsLearned: true, Column: "" })
        {
            return recording;
        }

        int column = Array.FindIndex(firstPhases, phase => phase is not null);
        string?[]? phases = column == 0 ? recording.Labels : recording.LabelsNamed(Labels[column - 1].Name)?.Labels;
        float[] cycle = Strides.Cycle(
            recording with
            {
                Labels = phases ?? new string?[recording.Rows],
            },
            firstPhases[column]!
        );
        return recording with
        {
            Outputs = [.. recording.LabelColumns, new NumberColumn("", cycle) { IsCycle = true }, .. recording.Targets],
        };
    }

    public static FurtherPlans Of(ModelOutputs outputs) =>
        new(
            [
                .. outputs.Labels.Select(one => new LabelPlan(
                    one.Name,
                    one.Labels,
                    one.Decoder.Loop,
                    one.Decoder.Forbidden
                )),
            ],
            outputs.Cycle,
            outputs.Targets
        );
}
