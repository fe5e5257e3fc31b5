using System.Globalization;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Fitting;

/// <summary>
/// Lets people held out choose the recipe. One or two people are noisy, so the robust choice stays unless the other is
/// clearly better.
/// </summary>
/// <param name="Settings">With the choices made.</param>
/// <param name="Validation">The shorter training that was most like those.</param>
/// <param name="Labels">For each of the model's columns of labels, its decisions in that training.</param>
internal sealed record RecipeChoice(Settings Settings, ValidationRun Validation, Playback[][] Labels)
{
    // An earlier lead must gain this much, over enough changes for a median, and cost next to nothing.
    private const double LeastGainMs = 20;
    private const int LeastChanges = 10;
    private const double MostAccuracyLost = 0.5;

    // A short training switches falsely several times as often as the full one, and by few enough to count by chance.
    private const double MostFalseSwitchesFactor = 1.5;
    private const double MostFalseSwitchesAdded = 0.5;

    // Light augmentation must take this share off the targets' errors. The two trainings' labels differ by chance too.
    private const double LeastErrorSaved = 0.05;
    private const double MostAccuracyLostToLight = 1.5;

    public delegate Model Fitter(TrainingSet data, Settings settings, TrainingRun run);

    /// <summary>How many shorter trainings it takes.</summary>
    public static int Trainings(TrainingSet data, Settings settings) =>
        data.Outputs.Targets is not [] && settings.IsOpen(Recipe.TargetAugmentation) && HasUsualSizes(settings) ? 2 : 1;

    public static RecipeChoice Make(
        TrainingSet training,
        Recording[] heldOut,
        Settings settings,
        Fitter fit,
        TrainingRun run
    )
    {
        // Both leads are tried in one network, which takes no longer and leaves chance no part in their difference.
        int modes = training.ModeOutput;
        bool triesLead = modes >= 0 && settings.IsOpen(Recipe.Lead) && settings.IsOn("smoothing");
        var tried = triesLead ? training.WithEarlyTwin(modes) : training;
        int trainings = Trainings(training, settings);
        var validation = Try(settings.Settled(), 0);
        if (trainings > 1)
        {
            validation = Better(
                validation,
                Try(validation.Settings.With(Recipe.TargetAugmentation, Recipe.Light), 1),
                run
            );
        }

        var outputs = validation.Model.Parts.Outputs.Labels;
        Playback[][] labels = [.. outputs[..training.Outputs.Labels.Length].Select(one => validation.Of(one, one))];
        if (triesLead && validation.Of(outputs[^1], outputs[modes]) is var early && IsSooner(early, labels[modes], run))
        {
            labels[modes] = early;
            return new(validation.Settings.With(Recipe.Lead, Recipe.EarlyLeadMs), validation, labels);
        }

        return new(validation.Settings, validation, labels);

        ValidationRun Try(Settings own, int index)
        {
            var part = run.PartOf(index, trainings) with { Effort = ValidationRun.Effort, Warn = _ => { } };
            return ValidationRun.Of(own, fit(tried, own, part), heldOut, run);
        }
    }

    // A user who has set these has chosen already.
    private static bool HasUsualSizes(Settings settings) =>
        settings
            .Method.AllSettings.Where(setting => setting.Key is "gain_sd" or "offset_sd")
            .All(setting => settings.Values[setting.Key] == setting.Default);

    private static ValidationRun Better(ValidationRun robust, ValidationRun light, TrainingRun run)
    {
        var (usual, other) = (robust.Scores(), light.Scores());
        double? logRatio = usual
            .Tally.Targets.Select(target => other.Tally.Targets[target.Key].Rmse / target.Value.Rmse)
            .Average(ratio => ratio > 0 ? Math.Log(ratio.Value) : (double?)null);
        double ratio = Math.Exp(logRatio ?? 0);
        bool isLight = ratio < 1 - LeastErrorSaved && !(usual.Accuracy - other.Accuracy > MostAccuracyLostToLight);
        run.Tell(
            string.Create(
                CultureInfo.InvariantCulture,
                $"chose {Recipe.TargetAugmentation}={(isLight ? Recipe.Light : Recipe.Robust)}: on people held out, "
                    + $"the targets' error with {Recipe.Light} was {ratio:F2} of that with {Recipe.Robust}"
            )
        );
        return isLight ? light : robust;
    }

    private static bool IsSooner(Playback[] early, Playback[] robust, TrainingRun run)
    {
        var usual = new Scores(Tally.Sum(robust.Select(Scorer.ScoreLabels)));
        var other = new Scores(Tally.Sum(early.Select(Scorer.ScoreLabels)));
        if (usual.Tally.Changes.Count < LeastChanges || usual.DelayMs is null || other.DelayMs is null)
        {
            run.Tell($"chose {Recipe.Lead}={Recipe.RobustLeadMs}: the people held out change mode too seldom to judge");
            return false;
        }

        bool isSooner =
            usual.DelayMs - other.DelayMs >= LeastGainMs - 1
            && usual.Accuracy - other.Accuracy <= MostAccuracyLost
            && !(
                other.FalseSwitchesPerMin
                > (MostFalseSwitchesFactor * usual.FalseSwitchesPerMin) + MostFalseSwitchesAdded
            );
        run.Tell(
            string.Create(
                CultureInfo.InvariantCulture,
                $"chose {Recipe.Lead}={(isSooner ? Recipe.EarlyLeadMs : Recipe.RobustLeadMs)}: on people held out, "
                    + $"{Recipe.RobustLeadMs} gave {Figures(usual)}; {Recipe.EarlyLeadMs} gave {Figures(other)}"
            )
        );
        return isSooner;

        static string Figures(Scores scores) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{scores.Accuracy:F1}%, {scores.DelayMs:F0} ms late, "
                    + $"{scores.FalseSwitchesPerMin ?? 0:F1} false switches a minute"
            );
    }
}
