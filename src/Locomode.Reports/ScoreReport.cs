using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Experiments;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Sections;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>
/// The report of a model's scores. It is shown each recording's decisions as they are made, on any thread.
/// </summary>
internal sealed class ScoreReport(IReadOnlyList<Recording> recordings)
{
    private readonly Timelines _timelines = new();
    private readonly SortedDictionary<string, Model> _modelOf = new(StringComparer.Ordinal);

    public void See(Playback playback)
    {
        // A split of segments moves them apart in time, which the timeline must not show.
        var recorded = recordings.FirstOrDefault(one => one.Values == playback.Recording.Values) ?? playback.Recording;
        _timelines.See(playback with { Recording = playback.Recording with { TimesS = recorded.TimesS } });
        lock (_modelOf)
        {
            _modelOf.TryAdd(playback.Recording.Subject, playback.Model);
        }
    }

    public Page OfModel(string name, Evaluation evaluation, string[] cautions)
    {
        var page = new Page($"How {Path.GetFileName(name)} does");
        string protocol =
            cautions.Length == 0
                ? "By their names, none of these people were among those it was trained on."
                : "See the caution below.";
        page.Answer([.. Verdict("The model", evaluation), protocol]);
        page.Cautions(cautions);
        return Finish(page, evaluation, [("accuracy", evaluation)]);
    }

    /// <summary>The details are of the first method, whose decisions this report must have been shown.</summary>
    public Page OfCrossValidation(CrossValidation[] results, Protocol protocol, string[] cautions)
    {
        var page = new Page($"Cross-validation, split by {protocol.Name}");
        var ranked = results
            .OrderByDescending(result => result.Evaluation.Pooled.Accuracy)
            .Select(result => $"{result.Settings.Method.Name} {NumberText.Figure(result.Evaluation.Pooled.Accuracy)}%");
        page.Answer([
            .. Verdict($"The method {results[0].Settings.Method.Name}", results[0].Evaluation),
            results.Length > 1 && results[0].Evaluation.Pooled.Samples > 0
                ? $"On the same folds, best first: {string.Join(", ", ranked)}."
                : null,
            protocol.Meaning,
        ]);
        page.Cautions(cautions);
        page.Section(
            "By method",
            "In brackets: the standard deviation over people. The details below are of "
                + $"{results[0].Settings.Method.Name}."
        );
        page.Table(ScoreTables.ByMethod(results));
        return Finish(
            page,
            results[0].Evaluation,
            [.. results.Select(result => (result.Settings.Method.Name, result.Evaluation))]
        );
    }

    public Page OfPersonalization(Personalization result)
    {
        var page = new Page($"A model fitted to {Names.List(recordings.Subjects())}");
        page.Answer(
            result.Verdict,
            $"The strategy was {result.Model.Parts.Provenance.Origin["strategy"]}, on {NumberText.Amount(recordings)}."
        );
        if (result.Check is not { } check)
        {
            recordings.ToList().ForEach(recording => See(Playback.Of(result.Model, recording)));
            return AddSignals(page, new Palette(result.Model.Labels));
        }

        Array.ForEach(check.Recordings, recording => See(Playback.Of(check.Trial, recording)));
        if (ScoreTables.BeforeAndAfter(check.Before.Pooled, check.After.Pooled) is { HasFigures: true } table)
        {
            page.Section(
                "Before and after",
                "On the episodes that were set aside. The details below are of the fitted model on those."
            );
            page.Table(table);
        }

        return Finish(page, check.After, [("after", check.After), ("before", check.Before)]);
    }

    public static Page OfCurve(LearningCurve curve)
    {
        var page = new Page($"Accuracy against {curve.Unit}");
        var ends = curve
            .Summary.GroupBy(point => point.Series)
            .Select(series =>
                $"{series.Key}: {NumberText.Figure(series.First().Mean)}% with "
                + $"{NumberText.Short(series.First().Amount)} {curve.Unit}, "
                + $"and {NumberText.Figure(series.Last().Mean)}% with {NumberText.Short(series.Last().Amount)}."
            );
        page.Answer([curve.Meaning, .. ends]);
        var figure = new Figure(curve.Unit, "accuracy (%)", 420);
        foreach (var (index, series) in curve.Summary.GroupBy(point => point.Series).Index())
        {
            figure.Band(
                series.Key,
                Palette.At(index),
                [.. series.Select(p => p.Amount)],
                [.. series.Select(p => p.Mean)],
                [.. series.Select(p => p.Spread ?? 0)]
            );
        }

        page.Chart(figure);
        page.Table(ScoreTables.Of(curve));
        return page;
    }

    private IEnumerable<string> Verdict(string who, Evaluation evaluation)
    {
        var all = evaluation.Pooled;
        var people = evaluation
            .BySubject.Where(person => person.Value.Accuracy is not null)
            .OrderBy(person => person.Value.Accuracy)
            .ToList();
        if (all.Samples > 0)
        {
            yield return $"{who} is right on {NumberText.Figure(all.Accuracy)}% of the labelled samples of "
                + $"{NumberText.Amount(recordings)}.";
        }
        else
        {
            yield return _modelOf.Values.Any(model => model.HasLabels)
                ? "No sample has a label to score."
                : $"{who} gives numbers and no labels. It was scored on {NumberText.Amount(recordings)}.";
        }

        if (all.CycleRmse is not null)
        {
            yield return $"Its position in the stride is off by {NumberText.Figure(all.CycleRmse)}% of a stride "
                + "(root mean square).";
        }

        foreach (var (name, scores) in all.Outputs.Where(output => output.Scores.Samples > 0))
        {
            yield return $"It has {name} right on {NumberText.Figure(scores.Accuracy)}%.";
        }

        foreach (var (name, errors) in all.Tally.Targets.Where(target => target.Value.Samples > 0))
        {
            yield return $"Its estimate of {name} is off by {OutputTables.Significant(errors.Rmse)} "
                + "(root mean square), "
                + $"{(errors.LosesToBaseline ? "which is no better than" : "against")} the naive baseline's "
                + $"{OutputTables.Significant(errors.BaselineRmse)}."
                + (
                    errors.Coverage is null
                        ? ""
                        : $" Its band holds {NumberText.Figure(errors.Coverage)}% of the samples."
                );
        }

        if (people.Count > 1)
        {
            yield return $"It does worst on {people[0].Key} "
                + $"({NumberText.Figure(people[0].Value.Accuracy)}%) and best on "
                + $"{people[^1].Key} ({NumberText.Figure(people[^1].Value.Accuracy)}%).";
        }

        var mistakes = all.Tally.Confusion.Where(cell => cell.Key.Truth != cell.Key.Decision).ToList();
        if (mistakes.Count > 0)
        {
            var ((truth, decision), samples) = mistakes.MaxBy(cell => (double)cell.Value / all.Support(cell.Key.Truth));
            yield return $"Its weakest point is taking {truth} for {decision}, in "
                + $"{NumberText.Figure(100.0 * samples / all.Support(truth))}% of {truth}.";
        }

        if (all.DelayMs is not null)
        {
            yield return all.Tally.HasPhases
                ? $"A phase's start is typically {NumberText.Figure(all.EventErrorMs(null), 0)} ms off."
                : $"It typically changes mode {NumberText.Figure(Math.Abs(all.DelayMs.Value), 0)} ms "
                    + $"{(all.DelayMs < 0 ? "before" : "after")} the label does, and switches falsely "
                    + $"{NumberText.Figure(all.FalseSwitchesPerMin)} times a minute in steady movement.";
        }
    }

    private Page Finish(Page page, Evaluation evaluation, (string, Evaluation)[] series)
    {
        var all = evaluation.Pooled;
        var palette = new Palette(all.Labels.Concat(_modelOf.Values.SelectMany(model => model.Labels)));
        AddPeople(page, evaluation, series);
        if (all.Samples > 0)
        {
            AddLabels(page, all, palette);
        }

        foreach (var (heading, table) in OutputTables.Of(evaluation).Concat(TransitionTables.Of(evaluation)))
        {
            page.Section(heading);
            page.Table(table);
        }

        if (all.Tally.Transitions is { } transitions)
        {
            TransitionSections.AddTo(page, transitions);
        }

        OutputSections.AddTo(page, all);
        return AddSignals(page, palette);
    }

    private static void AddPeople(Page page, Evaluation evaluation, (string, Evaluation)[] series)
    {
        bool hasLabels = evaluation.Pooled.Samples > 0;
        if (ScoreTables.ByPerson(evaluation) is { HasFigures: true } scores)
        {
            page.Section("By person", hasLabels ? ScoreTables.Statuses(evaluation.Pooled) : null);
            if (hasLabels)
            {
                page.Chart(ScoreCharts.ByPerson(series));
            }

            page.Table(scores);
        }

        if (ScoreTables.Reasons(evaluation) is { HasFigures: true } reasons)
        {
            page.Section(
                "When it is not ok",
                "Each decision has a status, and a controller acts on those that are ok."
                    + (hasLabels ? " So what matters most is how often those are wrong." : "")
            );
            page.Table(reasons);
        }
    }

    private static void AddLabels(Page page, Scores all, Palette palette)
    {
        page.Section("Which labels are confused");
        page.Chart(ScoreCharts.Confusion(all));
        page.Table(ScoreTables.Confusion(all));
        page.Section("By label");
        page.Table(ScoreTables.ByLabel(all));
        if (all.MissedTransitions is double missed)
        {
            page.Section(
                "Delay at each change of label",
                $"{NumberText.Figure(missed)}% of changes were missed, and are not shown."
            );
            page.Chart(ScoreCharts.Delays(all, palette));
        }

        page.Section(
            "Each label against the rest",
            "ROC curves: how much of a label is found, against how much of the rest is taken for it, as the "
                + "threshold on its probability falls."
        );
        page.Chart(ScoreCharts.Roc(all, palette));
    }

    private Page AddSignals(Page page, Palette palette)
    {
        var model = _modelOf.Values.First();
        var phases = model.Parts.Outputs.Phases;
        string? column = model.IsPhaseModel ? null : phases?.Name;
        var marks = new StrideMarks(recordings, model.FirstPhase ?? phases?.FirstPhase, column);
        _timelines.AddTo(page, palette);
        StrideProfiles.AddTo(page, recordings, marks, palette);
        FeatureScatter.AddTo(page, model, recordings, palette);
        NetworkViews.AddTo(
            page,
            model,
            recordings.Where(recording => _modelOf.GetValueOrDefault(recording.Subject) == model),
            marks
        );
        return page;
    }
}
