using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring;

/// <summary>What a model decided on each row of a recording.</summary>
/// <param name="Outputs">What it decided on.</param>
/// <param name="Recording">The recording, in the model's channel order.</param>
/// <param name="Decisions">One for each row. A confidence is NaN if the decisions came without.</param>
/// <param name="Probabilities">
/// [row, label]: the decoder's belief, before the rules chose a label. It may be empty.
/// </param>
internal sealed record Playback(OutputList Outputs, Recording Recording, Decision[] Decisions, float[] Probabilities)
{
    public Playback(Model model, Recording recording, Decision[] decisions, float[] probabilities)
        : this(model.Parts.Outputs, recording, decisions, probabilities)
    {
        Model = model;
        Transitions = model.Parts.Transitions;
    }

    /// <summary>Null for decisions that were made elsewhere.</summary>
    public Model? Model { get; }

    /// <summary>The changes that the decisions may report.</summary>
    public string[] Transitions { get; init; } = [];

    /// <summary>The column of labels that the decisions, and the recording's labels, are of.</summary>
    public LabelOutput Output { get; private init; } = Outputs.Leading;

    /// <summary>The guard's objection to each row.</summary>
    public Fault[] Faults { get; private init; } = [];

    /// <summary>[row, column].</summary>
    public float[] Cells { private get; init; } = [];

    /// <summary>[column of labels][row, label].</summary>
    private float[][] Beliefs { get; init; } = [];

    /// <summary>Pushes a recording through a recogniser, sample by sample, as a device would.</summary>
    /// <param name="model">The model to run.</param>
    /// <param name="recording">The samples.</param>
    /// <param name="afterRow">Called with each row's number, to look inside the recogniser.</param>
    public static Playback Of(Model model, Recording recording, Action<int, Recognizer>? afterRow = null)
    {
        var recognizer = Recognizer.ForMendedValues(model);
        var outputs = model.Parts.Outputs;
        float[][] beliefs = [.. outputs.Labels.Select(output => new float[recording.Rows * output.Labels.Length])];
        var playback = new Playback(model, recording, new Decision[recording.Rows], beliefs[0])
        {
            Faults = new Fault[recording.Rows],
            Cells = new float[recording.Rows * outputs.Columns.Length],
            Beliefs = beliefs,
        };
        for (int row = 0; row < recording.Rows; row++)
        {
            playback.Decisions[row] = recognizer.Step(recording.TimesS[row], recording.Sample(row));
            playback.Faults[row] = recognizer.Fault;
            recognizer.With(playback.Decisions[row]).Cells.CopyTo(playback.Cells, row * outputs.Columns.Length);
            for (int column = 0; column < beliefs.Length; column++)
            {
                var belief = recognizer.BeliefsOf(column);
                belief.CopyTo(beliefs[column].AsSpan(row * belief.Length));
            }

            afterRow?.Invoke(row, recognizer);
        }

        return playback;
    }

    /// <summary>One row's cells, for each of <see cref="OutputList.Columns"/>.</summary>
    public ReadOnlySpan<float> CellsAt(int row) => Cells.AsSpan(row * Outputs.Columns.Length, Outputs.Columns.Length);

    /// <summary>One of an output's columns, on every row.</summary>
    public float[] ColumnOf(ModelOutput output, int cell)
    {
        int column = Outputs.CellsOf(output).Start.Value + cell;
        return [.. Enumerable.Range(0, Recording.Rows).Select(row => CellsAt(row)[column])];
    }

    /// <summary>The same as if one of the model's columns of labels were its only one.</summary>
    public Playback Of(LabelOutput output)
    {
        if (ReferenceEquals(output, Output))
        {
            return this;
        }

        float[] labels = ColumnOf(output, 0);
        float[] confidences = ColumnOf(output, 1);
        return this with
        {
            Output = output,
            Recording = Recording with { Labels = Recording.TruthOf(output, Outputs) },
            Decisions = [.. Decisions.Select(Own)],
            Probabilities = Beliefs.ElementAtOrDefault(Outputs.IndexOf(output)) ?? [],
        };

        Decision Own(Decision main, int row)
        {
            var reason = main.Reason switch
            {
                not (DecisionReason.None or DecisionReason.LowConfidence or DecisionReason.Still) => main.Reason,
                _ when output.IsPhases && main.StrideRateHz == 0 => DecisionReason.Still,
                _ => confidences[row] < output.Decoder.UnsureBelow ? DecisionReason.LowConfidence : DecisionReason.None,
            };
            return main with
            {
                Label = output.Labels[(int)labels[row]],
                LabelIndex = (int)labels[row],
                Confidence = confidences[row],
                Status = reason.Status(),
                Reason = reason,
            };
        }
    }

    /// <summary>The phases' decisions, whichever column they are; null if the model has none.</summary>
    public Playback? OfPhases() => Outputs.Phases is { } phases ? Of(phases) : null;
}
