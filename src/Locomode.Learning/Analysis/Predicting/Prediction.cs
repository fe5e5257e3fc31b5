using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Writing;
using Locomode.Decoding;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Analysis.Predicting;

/// <summary>Turns files of samples into CSV of decisions, with the model that the read options name.</summary>
internal sealed class Prediction(ReadOptions options, bool offline, Extras extras, Action<string> warn)
{
    private readonly Model _model = options.Needs.Model!;

    public ReadOptions Options => options;

    public void Write(DataFile file, TextWriter output)
    {
        // The header waits for the first sample, so that a file that cannot be read leaves no output at all.
        var writer = new Lazy<DecisionWriter>(() => new(output, [_model], extras), isThreadSafe: false);
        var warnings = offline ? WriteOffline(file, writer) : WriteLive(file, writer);
        _ = writer.Value;
        warnings.ForEach(warning => warn($"{file.Path}: {warning}"));
    }

    private List<string> WriteLive(DataFile file, Lazy<DecisionWriter> writer)
    {
        var recognizer = Recognizer.ForMendedValues(_model);
        var watch = new InputWatch(_model);
        var warnings = RecordingFile.ForEachSample(file, options, (timeS, sample) =>
        {
            var decision = recognizer.Step(timeS, sample);
            writer.Value.Write(timeS, recognizer.With(decision));
            watch.See(timeS, sample, decision.Reason, recognizer.Fault);
        });
        return [.. warnings, .. watch.Warnings()];
    }

    private List<string> WriteOffline(DataFile file, Lazy<DecisionWriter> writer)
    {
        var recordings = RecordingFile.ReadOneSide(file, options);
        var watch = new InputWatch(_model);
        foreach (var recording in recordings)
        {
            var path = new OfflinePath(_model, recording);
            foreach (var (row, (decision, cells)) in path.BestPath().Index())
            {
                writer.Value.Write(recording.TimesS[row], new FullDecision(decision, cells));
                watch.See(recording.TimesS[row], recording.Sample(row), decision.Reason, path.Live.Faults[row]);
            }
        }

        return
        [
            .. recordings.SelectMany(recording => recording.Notes.Warnings, (_, warning) => warning.Text),
            .. watch.Warnings(),
        ];
    }
}
