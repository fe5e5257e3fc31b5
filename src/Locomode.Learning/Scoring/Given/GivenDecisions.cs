using Locomode.Data;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Scoring.Given;

/// <summary>Scores decisions that were made elsewhere, by the same code as a model's own.</summary>
internal sealed class GivenDecisions
{
    private static readonly string[] Spare = ["other", "another"];

    private readonly Rules _rules;
    private readonly (string[] Labels, string[] Loop)[] _columns;
    private readonly NumberOutput[] _targets;

    /// <param name="reference">The recordings that tell the labels, which are phases, and each target's mean.</param>
    /// <param name="rules">For the loop of phases, the costs and the event of a step.</param>
    /// <param name="warn">Told what is assumed of the phases.</param>
    public GivenDecisions(IReadOnlyList<Recording> reference, Rules rules, Action<string> warn)
    {
        _rules = rules;
        _columns = [.. reference[0].LabelColumns.Select((_, index) => Describe(index))];
        _targets = [.. reference[0].Targets.Select(Target)];

        (string[], string[]) Describe(int index)
        {
            Recording[] column = [.. reference.Select(one => one with { Labels = one.LabelColumns[index].Labels })];
            string[] labels = Names.Sorted(column.IncludedLabels());
            int[] loop =
                labels.Length < 2
                    ? []
                    : rules.About(labels).Loop(labels) ?? new LabelCourse(column, labels).FindLoop(warn);
            return (labels, [.. loop.Select(label => labels[label])]);
        }

        NumberOutput Target(NumberColumn column, int index) =>
            new(column.Name, (float)Moments.Of(reference.SelectMany(one => one.Targets[index].Values)).Mean, 1, 0)
            {
                Channel = column.Forecast is { } ahead ? Names.IndexOf(reference[0].Channels, ahead.Column) : -1,
            };
    }

    /// <summary>Shows each recording's decisions to an observer, on any thread.</summary>
    public Evaluation Score(IReadOnlyList<DecisionFile> files, TrainingRun run, Action<Playback>? observe = null)
    {
        var first = DecisionTable.Read(files[0].Path);
        var entries = run.Map(files.Count, index =>
        {
            var table = index == 0 ? first : DecisionTable.Read(files[index].Path);
            return Playbacks(table, first, files[index].Recordings)
                .Select(playback =>
                {
                    observe?.Invoke(playback);
                    var recording = playback.Recording;
                    return new Evaluation.Entry(recording.Subject, recording.Side, Scorer.Score(playback));
                })
                .ToList();
        });
        return new Evaluation(entries.SelectMany(own => own));
    }

    /// <summary>What a reader of such scores must know.</summary>
    /// <param name="who">Whose they are.</param>
    /// <param name="scores">Pooled.</param>
    /// <param name="recording">One of those scored, with the outputs that were asked for.</param>
    public static IEnumerable<string> Cautions(string who, Scores scores, Recording recording)
    {
        string[] unknown = [.. scores.Labels.Where(label => scores.Support(label) == 0)];
        string[] unused = [.. scores.Labels.Where(label => scores.Precision(label) is null)];
        if (unknown.Length > 0 && unused.Length > 0)
        {
            yield return $"{who} gives {Names.List(unknown, 6)}, which no sample has, and never "
                + $"{Names.List(unused, 6)}. Check their spelling, and --label";
        }

        if (scores is { Accuracy: 100, Labels.Length: > 1 })
        {
            yield return $"{who} is right on every sample. "
                + "Check that 'label' holds decisions, and not a copy of the truth";
        }

        var labels = recording.LabelColumns.Skip(1).Select(column => column.Name).Except(scores.Tally.Outputs.Keys);
        var targets = recording.Targets.Select(column => column.Name).Except(scores.Tally.Targets.Keys);
        if (labels.Concat(targets).ToList() is [_, ..] undecided)
        {
            yield return $"{who} gives no column {Names.List(undecided)}, so that is not scored";
        }
    }

    // The first file says which outputs are decided on, so that no other can leave one out unnoticed.
    private IEnumerable<Playback> Playbacks(DecisionTable table, DecisionTable first, Recording[] recordings)
    {
        DecisionClock.Check(table, recordings);
        int start = 0;
        foreach (var recording in recordings)
        {
            var rows = new GivenRows(table, start, recording);
            start += recording.Rows;
            string? leading = recording.Labels.Contains("") ? null : DecisionColumns.Leading(first, recording);
            var outputs = Outputs(first, rows, recording, leading);
            yield return rows.Playback(outputs, leading);
        }
    }

    private OutputList Outputs(DecisionTable first, GivenRows rows, Recording recording, string? leading)
    {
        List<ModelOutput> outputs = [leading is null ? OutputList.OfModes("").Leading : Labels(0, leading)];
        foreach (var (index, column) in recording.LabelColumns.Index().Skip(1).Where(one => first.Has(one.Item.Name)))
        {
            outputs.Add(Labels(index, column.Name));
        }

        bool hasPhases = outputs.Any(output => output is LabelOutput { IsPhases: true });
        if (first.Has(DecisionColumns.Cycle) && (recording.Cycle is not null || hasPhases))
        {
            outputs.Add(new CycleOutput(recording.Cycle?.Name ?? "", CycleSource.Learned, 1));
        }

        foreach (var target in _targets.Where(target => first.Has(target.Name)))
        {
            bool hasBand = first.Has($"{target.Name}_low") && first.Has($"{target.Name}_high");
            outputs.Add(target with { BandScale = hasBand ? 1 : 0 });
        }

        if (leading is null && outputs.Count == 1)
        {
            throw new InputException($"{first.Path}: none of its columns has a truth in {recording.Name}.");
        }

        var list = new OutputList(outputs);
        return list is { Modes: not null, Phases: not null } ? _rules.WithSteps(list) : list;

        LabelOutput Labels(int index, string column)
        {
            var (known, loop) = _columns[index];
            var truths = recording.LabelColumns[index];
            var all = known.Concat(truths.Labels.Distinct()).Concat(rows.Labels(column).Distinct()).OfType<string>();
            string[] labels = Names.Sorted(all.Distinct(Names.Comparer));

            // One label alone would stand for a model with none.
            labels = labels.Length < 2 ? [.. labels, .. Spare.Except(labels)] : labels;
            return LabelOutput.Untrained(
                truths.Name,
                labels,
                [.. loop.Select(phase => Array.IndexOf(labels, phase))],
                new bool[labels.Length * labels.Length],
                _rules.About(labels).Costs(labels)
            ) with
            {
                HorizonMs = truths.Forecast?.HorizonMs ?? 0,
            };
        }
    }
}
