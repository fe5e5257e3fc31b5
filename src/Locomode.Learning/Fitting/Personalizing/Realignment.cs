using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;
using Locomode.Learning.Fitting.Watch;
using Locomode.Learning.Scoring;
using Locomode.Storage;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Personalizing;

/// <summary>A model that takes the channels as they come now, and what was found to differ.</summary>
/// <param name="Model">The result. It decides as the given one did if that was not aligned and nothing differs.</param>
/// <param name="Differences">From the training set-up.</param>
/// <param name="WalkedS">How much walking they were found from.</param>
internal sealed record Realignment(Model Model, Difference[] Differences, double WalkedS)
{
    private const string Advice = "Record 20 s or more of steady walking on the level.";

    // Some six strides, of which the least alike are dropped.
    private const double LeastWalkS = 8;

    // Of the walk, as the aligned model sees it. With more unfamiliar, or less of it level, the account is wrong.
    private const double MostUnfamiliarShare = 0.5;
    private const double LeastLevelShare = 0.3;

    // Of the samples that are ok. A smaller gain from a slight turn may be chance.
    private const double LeastGain = 0.04;

    public static Realignment Run(Model given, IReadOnlyList<Recording> recordings, TrainingRun run)
    {
        var walk = given.Parts.Walk ?? throw new InputException(WhyNoWalk(given));
        RefuseWrappedCounts(recordings);
        var general = new Model(given.Parts with { Alignment = null });
        var comparison = Compare(general, walk, recordings);

        // The first account is good enough for the model to tell the level walking from the rest.
        Recording[] level = LevelRows(Aligned(general, comparison), walk, recordings);
        if (WalkComparison.Of(general, walk, level) is { Stride.WalkedS: >= LeastWalkS } closer)
        {
            comparison = closer;
        }

        // A turn that is within how people differ is made only if the model shows that it minds.
        var exact = comparison with { Mounting = comparison.Mounting.Exactly() };
        if (
            Served(Aligned(general, exact), walk, recordings)
            > Served(Aligned(general, comparison), walk, recordings) + LeastGain
        )
        {
            comparison = exact;
        }

        var model = Aligned(general, comparison);
        Check(model, walk, comparison, recordings, run.Warn);
        foreach (var target in model.Parts.Outputs.Targets.Where(target => target.Channel >= 0))
        {
            if (model.Parts.Alignment is { } alignment && alignment.OwnFactor(target.Channel) is null)
            {
                run.Warn(
                    $"'{target.Name}' foresees the channel as it was in training, since that is now turned or "
                        + "exchanged; it cannot be scored against the column as it comes now"
                );
            }
        }

        var differences = comparison.Mounting.Differences(given.Channels);
        if (differences.Length > 0)
        {
            model = WatchFit.Familiarize(model, LevelRows(model, walk, recordings), run);
        }

        return new Realignment(Noted(model, given, differences), differences, comparison.Stride.WalkedS);
    }

    private static string WhyNoWalk(Model model) =>
        model.Parts.Detectors.Length == 0
            ? "The model does not hold how its training people walked, since it is from an earlier release or was "
                + "trained with watch=false. Train it again, and align that."
            : "The model's training recordings held no regular strides to compare a walk with.";

    private static void RefuseWrappedCounts(IReadOnlyList<Recording> recordings)
    {
        string[] wrapped = [.. recordings.SelectMany(WrappedCounts.In).Distinct()];
        if (wrapped.Length > 0)
        {
            throw new InputException($"{WrappedCounts.Describe(wrapped)}. No turn or factor undoes that.");
        }
    }

    private static WalkComparison Compare(Model model, UsualWalk walk, IReadOnlyList<Recording> recordings)
    {
        var comparison = WalkComparison.Of(model, walk, recordings);
        double walkedS = comparison?.Stride.WalkedS ?? 0;
        if (comparison is null || walkedS < LeastWalkS)
        {
            string[] empty =
            [
                .. model.Channels.Where((_, at) => !recordings.Any(one => one.Column(at).Any(float.IsFinite))),
            ];
            throw new InputException(
                empty.Length > 0
                    ? $"There are no values in {Names.List(empty)}."
                    : $"{(walkedS > 0 ? $"Only {walkedS:F0} s of" : "No")} regular strides were found. {Advice}"
            );
        }

        string[] dead =
        [
            .. model.Channels.Where(
                (_, at) =>
                    comparison.Stride.Deviations[at] == 0
                    && model.Parts.Guard.Deviation[at] > 0
                    && model.Parts.Guard.Rest[at] == Guarding.GuardLimits.Never
            ),
        ];
        return dead.Length == 0
            ? comparison
            : throw new InputException($"{Names.List(dead)} never changed during the walk. Check the sensor.");
    }

    private static Model Aligned(Model general, WalkComparison comparison) =>
        comparison.Mounting.Changes
            ? new Model(general.Parts with { Alignment = comparison.Mounting.ToStage() })
            : general;

    // Labelled with the model's decisions where those are level walking, and excluded elsewhere.
    private static Recording[] LevelRows(Model model, UsualWalk walk, IReadOnlyList<Recording> recordings) =>
        [
            .. recordings.Select(recording =>
            {
                var decisions = Playback.Of(model, recording).Decisions;
                bool[] level =
                [
                    .. decisions.Select(one => IsMoving(one) && (walk.Label == "" || one.Label == walk.Label)),
                ];
                return recording with { Labels = [.. decisions.Select(one => one.Label)], Included = level };
            }),
        ];

    // The share of the samples that are ok, and for a mode model level walking.
    private static double Served(Model model, UsualWalk walk, IReadOnlyList<Recording> recordings) =>
        recordings
            .SelectMany(recording => Playback.Of(model, recording).Decisions)
            .Average(one => one.Status == DecisionStatus.Ok && (walk.Label == "" || one.Label == walk.Label) ? 1.0 : 0);

    private static bool IsMoving(Decision decision) =>
        decision.Status != DecisionStatus.Fault && decision.Reason != DecisionReason.Still;

    private static void Check(
        Model model,
        UsualWalk walk,
        WalkComparison comparison,
        IReadOnlyList<Recording> recordings,
        Action<string> warn
    )
    {
        var mounting = comparison.Mounting;
        Decision[] decisions =
        [
            .. recordings
                .SelectMany(recording => Playback.Of(model, recording).Decisions)
                .Where(one => one.Reason is not (DecisionReason.Warmup or DecisionReason.Still)),
        ];
        int unfamiliar = decisions.Count(one =>
            one.Status == DecisionStatus.Fault || one.Reason == DecisionReason.Unfamiliar
        );
        if (unfamiliar > MostUnfamiliarShare * decisions.Length || (mounting.Changes && !comparison.Fits))
        {
            var worst = mounting.Matches.MaxBy(match => match.Misfit / match.Factors.Length)!.Worn;
            throw new InputException(
                "No turn, sign, unit or exchange of sensors makes this like the training people's walking; "
                    + $"{worst.Describe(model.Channels)} differs most. It may be worn elsewhere, or this may not be "
                    + $"level walking. {Advice}"
            );
        }

        if (comparison.Rival is { } rival)
        {
            throw new InputException(
                $"The walk does not settle how {mounting.Disputed(rival).First().Worn.Describe(model.Channels)} "
                    + $"is worn. It fits about as well if {Account(mounting)} as if {Account(rival)}. "
                    + "Wear it as in training, or record a longer and brisker walk."
            );
        }

        double levelS = decisions.Count(one => one.Label == walk.Label) * recordings[0].PeriodS;
        if (walk.Label != "" && levelS < LeastLevelShare * comparison.Stride.WalkedS)
        {
            string commonest = decisions.CountBy(one => one.Label).MaxBy(label => label.Value).Key;

            // A model may take one wearer's level walk for a gentle ramp, and either walk serves to align on.
            bool isRamp = Names.Words(commonest).Any(word => word is "ramp" or "slope" or "incline" or "decline");
            if (!isRamp || !comparison.FitsClosely)
            {
                throw new InputException($"The model takes this for {commonest}, not {walk.Label}. {Advice}");
            }

            warn(
                $"the strides are like {walk.Label} walking, but the model takes them for {commonest}; if they were "
                    + $"{walk.Label}, 'locomode personalize' fits it to this wearer"
            );
        }

        string Account(Mounting one) =>
            string.Join(" and ", one.Differences(model.Channels).Select(found => found.Text));
    }

    private static Model Noted(Model model, Model given, Difference[] differences)
    {
        var origin = new Dictionary<string, string>(given.Parts.Provenance.Origin);
        origin.Remove("aligned");
        if (differences.Length > 0)
        {
            origin["aligned"] = string.Join("; ", differences.Select(one => one.Text));
            origin.TryAdd("general_checksum", ModelWriter.Checksum(given.Parts));
        }

        return new Model(model.Parts with { Provenance = given.Parts.Provenance with { Origin = origin } });
    }
}
