using System.Globalization;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Fitting.Watch;
using Locomode.Learning.Scoring;
using Locomode.Storage;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>
/// A model fitted to one wearer, with the evidence. The fit is first tried without some of the wearer's episodes and
/// scored on those; unless it does worse there than the general model, it is made again from all of them.
/// </summary>
/// <param name="Model">The result: the general weights, if the new ones were not kept.</param>
/// <param name="Kept">Whether the new weights were kept.</param>
/// <param name="Check">The scores on the episodes set aside; null if too few could be.</param>
/// <param name="Verdict">What was found, for the user.</param>
internal sealed record Personalization(Model Model, bool Kept, Personalization.Comparison? Check, string Verdict)
{
    private const int LeastSetAside = 3;

    // Below this the model is not making mistakes; it is being given something else.
    private const double SuspectAccuracy = 30;

    // A wearer on whom the general weights do this well may be called familiar, though those are not changed.
    private const double ServedAccuracy = 80;

    public static Personalization Run(
        Adaptation adaptation,
        IReadOnlyList<Recording> wearer,
        bool unlabelled,
        TrainingRun run
    )
    {
        // The weights and the source know the channels as they were in training, so the fit is made in those.
        var given = adaptation.General;
        var general = new Model(given.Parts with { Alignment = null });
        adaptation = adaptation with { General = general };
        wearer = [.. wearer.Select(recording => AsInTraining(recording, given))];
        if (unlabelled)
        {
            wearer = run.Map(wearer.Count, index => SelfLabels.For(wearer[index], general));
        }

        string[] labels = CheckLabels(adaptation, wearer, unlabelled, run);
        var outcome = Decide(adaptation, wearer, labels, unlabelled, run);
        var provenance = general.Parts.Provenance with
        {
            Settings = outcome.Kept ? adaptation.Settings.Values : general.Parts.Provenance.Settings,
            Subjects = outcome.Kept ? Subjects(adaptation, wearer) : general.Parts.Provenance.Subjects,
            Origin = new Dictionary<string, string>(
                given.Parts.Provenance.Origin.Where(pair => pair.Key is "aligned" or Provenance.FoundCycle)
            )
            {
                ["general_checksum"] = ModelWriter.Checksum(given.Parts),
                ["strategy"] = adaptation.Strategy.Name,
                ["wearer"] = string.Join(", ", wearer.Subjects()),
                ["wearer_s"] = Adaptation.LabelledS(wearer).ToString("F1", CultureInfo.InvariantCulture),
                ["source_s"] = Adaptation.LabelledS(adaptation.Source).ToString("F1", CultureInfo.InvariantCulture),
                ["labels"] = unlabelled ? "model-labelled" : "given",
                ["seed"] = run.Seed.ToString(CultureInfo.InvariantCulture),
                ["weights"] = outcome.Kept ? "personalised" : "general",
            },
        };
        bool servesWearer =
            outcome.Kept || ValidationScore.Of(Evaluation.Of(general, wearer, run).Pooled, general) >= ServedAccuracy;
        var fitted = servesWearer ? WatchFit.Familiarize(outcome.Model, wearer, run) : outcome.Model;
        return outcome with
        {
            Model = new Model(
                CarriedMends
                    .Kept(given, wearer)
                    .In(fitted.Parts with { Provenance = provenance, Alignment = given.Parts.Alignment })
            ),
        };
    }

    /// <summary>A recording as an aligned model's stages see it.</summary>
    public static Recording AsInTraining(Recording recording, Model aligned)
    {
        if (aligned.Parts.Alignment is not { } alignment)
        {
            return recording;
        }

        return recording with
        {
            Values = [.. recording.Values.Chunk(alignment.InputSize).SelectMany(alignment.Apply)],
            Outputs = Array.ConvertAll(recording.Outputs, Scaled),
        };

        // The later values of a channel that is turned or exchanged are no truth for what was learned.
        OutputColumn Scaled(OutputColumn column)
        {
            var target = Array.Find(aligned.Parts.Outputs.Targets, one => one.Name == column.Name);
            if (column is not NumberColumn numbers || target is not { Channel: >= 0 })
            {
                return column;
            }

            float factor = alignment.OwnFactor(target.Channel) ?? float.NaN;
            return numbers with { Values = Array.ConvertAll(numbers.Values, value => factor * value) };
        }
    }

    private static Personalization Decide(
        Adaptation adaptation,
        IReadOnlyList<Recording> wearer,
        string[] labels,
        bool unlabelled,
        TrainingRun run
    )
    {
        var general = adaptation.General;
        if (
            labels.Length == 1
            && !HasFurtherTruth(wearer)
            && adaptation.Source.Length == 0
            && adaptation.Strategy.Trains is not null
        )
        {
            return new(
                general,
                false,
                null,
                $"The wearer's data is all {labels[0]}. With no --source, learning from it "
                    + "would only make the model forget the other labels, so the general weights are kept."
            );
        }

        int[][]? marks = unlabelled ? null : SetAside(wearer, general, new SeededRandom(run.Seed));
        if (marks is null)
        {
            string why = unlabelled
                ? "with no labels there is nothing to score against"
                : "there are too few episodes to set any aside";
            return new(
                adaptation.Apply(wearer, run),
                true,
                null,
                $"Not checked: {why}. Score both models on a labelled recording with 'locomode evaluate'."
            );
        }

        var aside = Portions.Select(wearer, marks, mark => mark == 1);
        var trial = adaptation.Apply(Portions.SelectBlind(wearer, marks, mark => mark == 0), run.Part(0, 0.5));
        var check = new Comparison(Evaluation.Of(general, aside, run), Evaluation.Of(trial, aside, run), aside, trial);
        double? before = ValidationScore.Of(check.Before.Pooled, general);
        double? after = ValidationScore.Of(check.After.Pooled, general);
        string figures = string.Create(
            CultureInfo.InvariantCulture,
            $"on {Adaptation.LabelledS(aside):F1} s of "
                + $"{(general.IsPhaseModel ? "strides" : "episodes")} that it did not "
                + $"train on, {(general.Parts.Outputs.HasSeveralColumns ? "the mean score of its outputs" : "accuracy")} went "
                + $"from {before:F1}% to {after:F1}%"
        );
        return after < before
            ? new(general, false, check, $"Worse: {figures}. The general weights are kept.")
            : new(
                adaptation.Apply(wearer, run.Part(0.5, 1)),
                true,
                check,
                $"Checked: {figures}. The saved model is trained on those too."
            );
    }

    private static string[] CheckLabels(
        Adaptation adaptation,
        IReadOnlyList<Recording> wearer,
        bool unlabelled,
        TrainingRun run
    )
    {
        var general = adaptation.General;
        if (
            unlabelled
            && adaptation.Strategy.Trains is null
            && general.Parts.Outputs.HasSeveralColumns
            && general.HasLabels
        )
        {
            throw new UsageException(
                $"The strategy {adaptation.Strategy.Name} trains anew, and --unlabelled gives it no truth for the "
                    + "model's further outputs. Use --strategy finetune, which keeps them."
            );
        }

        if (unlabelled && !general.HasLabels)
        {
            throw new InputException(
                "The model has no labels to teach itself. Give recordings with its cycle or targets."
            );
        }

        string[] labels = [.. wearer.SelectMany(recording => recording.Labels.Distinct()).OfType<string>().Distinct()];
        if (labels.Length == 0 && !HasFurtherTruth(wearer))
        {
            throw new InputException(
                unlabelled
                    ? "The model is confident of none of the wearer's samples, so it cannot label them. "
                        + "Label some instead."
                    : $"{wearer[0].Name}: no row has a label. Name the column with --label, or give --unlabelled."
            );
        }

        string[] unknown = [.. labels.Except(general.Labels)];
        if (unknown.Length > 0)
        {
            throw new InputException(
                $"The model has no label '{unknown[0]}'. {Names.Suggest(unknown[0], general.Labels)} "
                    + "Rename or drop it in locomode.yaml, or train a new model."
            );
        }

        if (!unlabelled)
        {
            WearerLabels.Check(general, wearer, run);
        }

        if (!unlabelled && Evaluation.Of(general, wearer, run).Pooled.Accuracy < SuspectAccuracy)
        {
            run.Warn(
                "the general model gets most of the wearer's samples wrong; check the labels, the units "
                    + "and which leg it is"
            );
        }

        return labels;
    }

    private static bool HasFurtherTruth(IReadOnlyList<Recording> wearer) =>
        wearer.Any(one => one.Outputs.Skip(1).Any(column => Enumerable.Range(0, one.Rows).Any(column.IsKnownAt)));

    // A third of each kind of portion. Scores on one mode alone would reward a model that gave no other.
    private static int[][]? SetAside(IReadOnlyList<Recording> wearer, Model general, SeededRandom random)
    {
        var kinds = Portions
            .Of(wearer, general.FirstPhase)
            .GroupBy(portion => portion.Kind)
            .Select(random.Shuffled)
            .ToList();
        bool enough =
            kinds.Sum(Spare) >= LeastSetAside
            && (general.IsPhaseModel || !general.HasLabels || kinds.Count(kind => Spare(kind) > 0) > 1);
        return enough
            ? Portions.Mark(
                wearer,
                kinds.SelectMany(kind => kind.Select((portion, place) => (portion, place < Spare(kind) ? 1 : 0)))
            )
            : null;

        static int Spare(Portion[] kind) => (kind.Length + 1) / 3;
    }

    private static string[] Subjects(Adaptation adaptation, IReadOnlyList<Recording> wearer) =>
        [
            .. wearer
                .Concat(adaptation.Strategy == Strategy.Own ? [] : adaptation.Source)
                .Subjects()
                .Union(adaptation.Strategy.Trains is null ? [] : adaptation.General.Parts.Provenance.Subjects)
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The general model's and the trial model's scores on the recordings' included rows.</summary>
    internal sealed record Comparison(Evaluation Before, Evaluation After, Recording[] Recordings, Model Trial);
}
