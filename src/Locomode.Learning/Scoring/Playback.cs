using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;

namespace Locomode.Learning.Scoring;

/// <summary>What a model decided on each row of a recording.</summary>
/// <param name="Model">The model that decided.</param>
/// <param name="Recording">The recording, in the model's channel order.</param>
/// <param name="Decisions">One for each row.</param>
/// <param name="Probabilities">[row, label]: the decoder's belief, before the rules chose a label.</param>
internal sealed record Playback(Model Model, Recording Recording, Decision[] Decisions, float[] Probabilities)
{
    /// <summary>The column of labels that the decisions, and the recording's labels, are of.</summary>
    public LabelOutput Output { get; private init; } = Model.Parts.LabelOutputs()[0];

    /// <summary>The guard's objection to each row.</summary>
    public Fault[] Faults { get; private init; } = [];

    /// <summary>Each row's further outputs; empty if the model has none.</summary>
    public FullDecision[] Further { get; private init; } = [];

    private float[][] FurtherProbabilities { get; init; } = [];

    /// <summary>Pushes a recording through a recogniser, sample by sample, as a device would.</summary>
    /// <param name="model">The model to run.</param>
    /// <param name="recording">The samples.</param>
    /// <param name="afterRow">Called with each row's number, to look inside the recogniser.</param>
    public static Playback Of(Model model, Recording recording, Action<int, Recognizer>? afterRow = null)
    {
        var recognizer = Recognizer.ForMendedValues(model);
        var outputs = model.Parts.Outputs.Labels;
        var playback = new Playback(
            model,
            recording,
            new Decision[recording.Rows],
            new float[recording.Rows * model.Labels.Count]
        )
        {
            Faults = new Fault[recording.Rows],
            Further = new FullDecision[model.Outputs.Count + model.Targets.Count > 0 ? recording.Rows : 0],
            FurtherProbabilities = [.. outputs.Select(output => new float[recording.Rows * output.Labels.Length])],
        };
        for (int row = 0; row < recording.Rows; row++)
        {
            playback.Decisions[row] = recognizer.Step(recording.TimesS[row], recording.Sample(row));
            playback.Faults[row] = recognizer.Fault;
            recognizer.Probabilities.CopyTo(playback.Probabilities.AsSpan(row * model.Labels.Count));
            if (playback.Further.Length > 0)
            {
                playback.Further[row] = recognizer.With(playback.Decisions[row]).Copy();
            }

            for (int output = 0; output < outputs.Length; output++)
            {
                var probabilities = recognizer.ProbabilitiesOf(output);
                probabilities.CopyTo(playback.FurtherProbabilities[output].AsSpan(row * probabilities.Length));
            }

            afterRow?.Invoke(row, recognizer);
        }

        return playback;
    }

    /// <summary>The same as if one of the model's further columns of labels were its only one.</summary>
    public Playback OfOutput(int index)
    {
        var output = Model.Parts.Outputs.Labels[index];
        string?[]? labels = Recording.LabelsNamed(output.Name)?.Labels;
        return this with
        {
            Output = output,
            Recording = Recording with { Labels = labels ?? new string?[Recording.Rows] },
            Decisions = [.. Further.Select(Own)],
            Probabilities = FurtherProbabilities[index],
        };

        Decision Own(FullDecision full)
        {
            var own = full.Outputs[index];
            var reason = full.Main.Reason switch
            {
                not (DecisionReason.None or DecisionReason.LowConfidence or DecisionReason.Still) => full.Main.Reason,
                _ when output.IsPhases && full.Main.StrideRateHz == 0 => DecisionReason.Still,
                _ => own.Confidence < output.Decoder.UnsureBelow ? DecisionReason.LowConfidence : DecisionReason.None,
            };
            return full.Main with
            {
                Label = own.Label,
                LabelIndex = own.LabelIndex,
                Confidence = own.Confidence,
                Status = reason.Status(),
                Reason = reason,
            };
        }
    }

    /// <summary>The phases' decisions, whichever column they are; null if the model has none.</summary>
    public Playback? OfPhases()
    {
        int index = Array.FindIndex(Model.Parts.Outputs.Labels, output => output.IsPhases);
        return Output.IsPhases ? this
            : index < 0 ? null
            : OfOutput(index);
    }
}
