using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Writing;

namespace Locomode.Learning.Scoring;

/// <summary>Turns files of samples into CSV of decisions, with the model that the read options name.</summary>
internal sealed class Prediction(ReadOptions options, bool offline, Action<string> warn)
{
    private readonly Model _model = options.Model!;

    public ReadOptions Options => options;

    public void Write(DataFile file, TextWriter output)
    {
        // The header waits for the first sample, so that a file that cannot be read leaves no output at all.
        var writer = new Lazy<DecisionWriter>(() => new DecisionWriter(output, [_model]), isThreadSafe: false);
        var warnings = offline ? WriteOffline(file, writer) : WriteLive(file, writer);
        _ = writer.Value;
        warnings.ForEach(warning => warn($"{file.Path}: {warning}"));
    }

    private List<string> WriteLive(DataFile file, Lazy<DecisionWriter> writer)
    {
        var recognizer = new Recognizer(_model);
        var watch = new InputWatch(_model);
        var warnings = RecordingFile.ForEachSample(file, options, (timeS, sample) =>
        {
            writer.Value.Write(timeS, recognizer.Step(timeS, sample));
            watch.See(sample, recognizer.Fault);
        });
        return [.. warnings, .. watch.Warnings()];
    }

    private List<string> WriteOffline(DataFile file, Lazy<DecisionWriter> writer)
    {
        var recordings = RecordingFile.ReadSide(file, RecordingFile.ForOneSide(file, options));
        foreach (var recording in recordings)
        {
            foreach (var (row, decision) in new OfflinePath(_model, recording).BestPath().Index())
            {
                writer.Value.Write(recording.TimesS[row], decision);
            }
        }

        return [.. recordings.SelectMany(recording => recording.Notes.Warnings)];
    }
}
