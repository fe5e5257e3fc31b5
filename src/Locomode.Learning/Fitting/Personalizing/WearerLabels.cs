using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>
/// Refuses a wearer's labels that do not follow their signals. Scoring a fit on some of those labels cannot tell, since
/// it learns their error and then meets it again. A wearer whom the general model merely serves badly is let through.
/// </summary>
internal static class WearerLabels
{
    // Agreement beyond chance: under this the labels are in doubt, and over that they are right once slid.
    private const double PoorKappa = 0.25;
    private const double RestoredKappa = 0.55;

    // Fewer seconds of wrong labels than this do a fit little harm.
    private const double LeastSeconds = 8;

    // Decisions are evidence against labels only on input that is mostly familiar, or with no other sign nearly all.
    private const double MostUnfamiliarShare = 0.5;
    private const double SureUnfamiliarShare = 0.1;

    public static void Check(Model general, IReadOnlyList<Recording> wearer, TrainingRun run)
    {
        if (!general.HasLabels)
        {
            return;
        }

        LabelAgreement[] fits =
        [
            .. run.Map(wearer.Count, index => new LabelAgreement(Playback.Of(general, wearer[index])))
                .Where(fit => fit.Seconds > 0),
        ];
        LabelAgreement[] doubtful = [.. fits.Where(IsDoubtful)];
        if (doubtful.Sum(fit => fit.Seconds) < LeastSeconds)
        {
            return;
        }

        bool othersAreGood = LabelAgreement.AreGood(fits.Except(doubtful));
        Recording[] wrong =
        [
            .. doubtful
                .Where(fit =>
                    fit.BestKappa > RestoredKappa
                    || (othersAreGood && fit.UnfamiliarShare < MostUnfamiliarShare)
                    || (fit.IsPhases ? StrideLock.Of(fit.Recording).IsLoose : IsSureOfOthers(fit, general))
                )
                .Select(fit => fit.Recording),
        ];
        if (wrong.Length > 0)
        {
            throw new InputException(
                $"{Names.List(wrong.Select(one => one.Place).Distinct(), 8)}: "
                    + "the labels do not follow the signals, so a fit to them "
                    + "would make the model worse. They may be another trial's, or on a clock that is off or drifts.\n"
                    + "Mend them, leave that out, or give --unlabelled. No model was written."
            );
        }
    }

    // Labels on a drifting clock pass through their right place, and so agree for a part of the time.
    private static bool IsDoubtful(LabelAgreement fit) =>
        fit.HasChanges
        && (
            fit.Kappa < PoorKappa || (fit.IsPhases && fit.Kappa < 2 * PoorKappa && StrideLock.Of(fit.Recording).IsLoose)
        );

    // A model that watches its input, and finds this familiar, does not get nearly all of it wrong.
    private static bool IsSureOfOthers(LabelAgreement fit, Model general) =>
        general.Parts.Detectors.Length > 0
        && fit.UnfamiliarShare < SureUnfamiliarShare
        && fit.BestKappa < PoorKappa / 2;
}
