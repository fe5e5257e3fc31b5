using Locomode.Data.Recordings;
using Locomode.Decoding;

namespace Locomode.Learning.Examples;

/// <summary>
/// Finds the truth of each kind of output in a recording, for teaching and scoring alike. It is unknown on every row
/// if the recording lacks the column.
/// </summary>
internal static class OutputTruths
{
    public static string?[] TruthOf(this Recording recording, LabelOutput output, OutputList outputs) =>
        ReferenceEquals(output, outputs.Leading)
            ? recording.Labels
            : recording.LabelsNamed(output.Name)?.Labels ?? new string?[recording.Rows];

    /// <summary>With no column of its own, a cycle is a straight line from one initial contact to the next.</summary>
    public static float[] TruthOf(this Recording recording, CycleOutput output, OutputList outputs) =>
        output.HasColumn || outputs.Phases is not { } phases
            ? recording.Cycle?.Values ?? Unknown(recording)
            : Strides.Cycle(recording with { Labels = recording.TruthOf(phases, outputs) }, phases.FirstPhase!);

    public static float[] TruthOf(this Recording recording, NumberOutput output) =>
        Array.Find(recording.Targets, column => column.Name == output.Name)?.Values ?? Unknown(recording);

    /// <summary>What gives an output's truth on the ticks that were completed on some rows.</summary>
    public static Func<List<int>, TickTruth> OnTicks(this Recording recording, ModelOutput output, OutputList outputs)
    {
        if (output is LabelOutput labels)
        {
            string?[] column = recording.TruthOf(labels, outputs);
            return rows => LabelTruth.Of(recording, column, labels.Labels, rows);
        }

        float[] numbers = output switch
        {
            CycleOutput cycle => cycle.IsLearned ? recording.TruthOf(cycle, outputs) : Unknown(recording),
            _ => recording.TruthOf((NumberOutput)output),
        };
        return rows => NumberTruth.Of(recording, numbers, rows);
    }

    private static float[] Unknown(Recording recording) => [.. Enumerable.Repeat(float.NaN, recording.Rows)];
}
