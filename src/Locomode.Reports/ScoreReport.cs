using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Decoding;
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
    private readonly SortedDictionary<string, (OutputList Outputs, Model? Model)> _deciderOf = new(
        StringComparer.Ordinal
    );

    public void See(Playback playback)
    {
        // A split of segments moves them apart in time, which the timeline must not show.
        var recorded = recordings.FirstOrDefault(one => one.Values == playback.Recording.Values) ?? playback.Recording;
        _timelines.See(playback with { Recording = playback.Recording with { TimesS = recorded.TimesS } });
        lock (_deciderOf)
        {
            _deciderOf.TryAdd(playback.Recording.Subject, (playback.Outputs, playback.Model));
        }
    }

    public Page OfModel(string name, Evaluation evaluation, string[] cautions)
    {
        var page = new Page($"How {Path.GetFileName(Path.TrimEndingDirectorySeparator(name))} does");
        string protocol =
            _deciderOf.Values.Any(one => one.Model is null)
                ? "These decisions were made elsewhere: Locomode cannot tell whom the model was trained on, "
                    + "or whether it looked ahead."
            : cautions.Length == 0 ? "By their names, none of these people were among those it was trained on."
            : "See the caution below.";
        page.Answer([.. Verdict("The model", evaluation), protocol]);
        page.Cautions(cautions);
        return Finish(page, evaluation, [("accuracy", evaluation)]);
    }

    /// <summary>The details are of the first method, whose decisions this report must have been shown.</summary>
    public Page OfCrossValidation(CrossValidation[] results, Protocol protocol, string[] cautions)
    {
        var page = new Page($"Cross-validation, split by {protocol.Name}");
        var comparison = CrossValidation.Compare(results);
        page.Answer([
            .. Verdict($"The method {results[0].Method}", results[0].Evaluation),
            comparison is null ? null : ComparisonText.Verdict(comparison, "method"),
            protocol.Meaning,
        ]);
        page.Cautions(cautions);
        page.Section(
            "By method",
            "In brackets: the standard deviation over people. The details below are of "
                + $"{results[0].Method}."
        );
        page.Table(ScoreTables.ByMethod(results));
        if (comparison is not null)
        {
            page.Section(ComparisonText.Heading(comparison));
            page.Table(ComparisonText.Table(comparison, "method", comparison.Rivals[0]));
        }

        return Finish(
            page,
            results[0].Evaluation,
            [.. results.Select(result => (result.Method, result.Evaluation))]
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

    private IEnumerable<string> Verdict(string who, Evaluation evaluation) =>
        ScoreVerdict.Of(
            who,
            evaluation,
            recordings,
            _deciderOf.Values.Any(one => one.Outputs.Leading.Labels.Length > 1)
        );

    private Page Finish(Page page, Evaluation evaluation, (string, Evaluation)[] series)
    {
        var all = evaluation.Pooled;
        var palette = new Palette(all.Labels.Concat(_deciderOf.Values.SelectMany(one => one.Outputs.Leading.Labels)));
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

        if (all.MacroAuc is null)
        {
            return;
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
        var (outputs, model) = _deciderOf.Values.First();
        var phases = outputs.Leading.IsPhases ? outputs.Leading : outputs.Phases;
        var marks = new StrideMarks(recordings, phases?.FirstPhase, outputs.Leading.IsPhases ? null : phases?.Name);
        _timelines.AddTo(page, palette);
        StrideProfiles.AddTo(page, recordings, marks, palette);
        if (model is not null)
        {
            FeatureScatter.AddTo(page, model, recordings, palette);
            var own = recordings.Where(recording => _deciderOf.GetValueOrDefault(recording.Subject).Model == model);
            NetworkViews.AddTo(page, model, own, marks);
        }

        return page;
    }
}
