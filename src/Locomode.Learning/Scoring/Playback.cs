using Locomode.Data.Recordings;
using Locomode.Guarding;

namespace Locomode.Learning.Scoring;

/// <summary>What a model decided on each row of a recording.</summary>
/// <param name="Model">The model that decided.</param>
/// <param name="Recording">The recording, in the model's channel order.</param>
/// <param name="Decisions">One for each row.</param>
/// <param name="Probabilities">[row, label]: the decoder's belief, before the rules chose a label.</param>
internal sealed record Playback(Model Model, Recording Recording, Decision[] Decisions, float[] Probabilities)
{
    /// <summary>The guard's objection to each row.</summary>
    public Fault[] Faults { get; init; } = [];

    /// <summary>Pushes a recording through a recogniser, sample by sample, as a device would.</summary>
    /// <param name="model">The model to run.</param>
    /// <param name="recording">The samples.</param>
    /// <param name="afterRow">Called with each row's number, to look inside the recogniser.</param>
    public static Playback Of(Model model, Recording recording, Action<int, Recognizer>? afterRow = null)
    {
        var recognizer = new Recognizer(model);
        var decisions = new Decision[recording.Rows];
        var faults = new Fault[recording.Rows];
        float[] probabilities = new float[recording.Rows * model.Labels.Count];
        for (int row = 0; row < recording.Rows; row++)
        {
            decisions[row] = recognizer.Step(recording.TimesS[row], recording.Sample(row));
            recognizer.Probabilities.CopyTo(probabilities.AsSpan(row * model.Labels.Count));
            faults[row] = recognizer.Fault;
            afterRow?.Invoke(row, recognizer);
        }

        return new Playback(model, recording, decisions, probabilities) { Faults = faults };
    }
}
