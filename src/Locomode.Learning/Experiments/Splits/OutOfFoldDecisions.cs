using Locomode.Data;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;
using Locomode.Decoding;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments.Splits;

/// <summary>
/// Writes each row's decision from the fold that scored it, with all that evaluate needs to score it again.
/// </summary>
internal sealed class OutOfFoldDecisions
{
    private readonly DecisionFolder _folder;
    private readonly Extras _extras = Extras.Reasons | Extras.Bands;

    public OutOfFoldDecisions(IReadOnlyList<DecisionFile> files, IReadOnlyList<Fold> folds, Protocol protocol)
    {
        if (protocol.CutsSegments)
        {
            throw new UsageException(
                $"--decisions are for each sample, and the split {protocol.Name} has one for each episode."
            );
        }

        _folder = new DecisionFolder(files);

        // Folds that know different labels would give different columns of probabilities.
        if (folds.DistinctBy(fold => string.Join('\n', Names.Sorted(fold.Training.IncludedLabels()))).Count() == 1)
        {
            _extras |= Extras.Probabilities;
        }
    }

    public void See(Playback playback)
    {
        using var text = new StringWriter();
        var writer = new DecisionWriter(text, [playback.Model!], _extras);
        List<string> lines = [Taken()];
        foreach (var (row, decision) in playback.Decisions.Index())
        {
            writer.Write(playback.Recording.TimesS[row], new FullDecision(decision, playback.CellsAt(row).ToArray()));
            lines.Add(Taken());
        }

        _folder.Add(playback.Recording, [.. lines]);

        string Taken()
        {
            string line = text.ToString()[..^1];
            text.GetStringBuilder().Clear();
            return line;
        }
    }

    /// <summary>Takes those of a user's own model as they are.</summary>
    public void Copy(DecisionFile own) => _folder.Add(own.Recordings[0], File.ReadAllLines(own.Path));

    public void Write(Action<string> warn)
    {
        if (_folder.Write() is [_, ..] unscored)
        {
            warn($"no fold scores {Names.List(unscored, 4)}, so they have no decisions");
        }
    }
}
