using Locomode.Data.Recordings;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Stages;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>What a wearer's walk says about their sensors.</summary>
/// <param name="Stride">Their mean stride.</param>
/// <param name="Mounting">The best account of it.</param>
/// <param name="Rival">Another account that is nearly as good, if there is one.</param>
internal sealed record WalkComparison(MeanStride Stride, Mounting Mounting, Mounting? Rival)
{
    // In the units of a misfit, which is a logarithm and about 0.7 for a usual person: the lead that settles between
    // two accounts, the misfit of what is no longer walking, and the most of a new person's level walk.
    private const double LeastLead = 0.15;
    private const double WorstMisfit = 1.9;
    public const double CloseMisfit = 1.25;

    /// <summary>Whether the walk is then like the usual one. If it is not, the account means nothing.</summary>
    public bool Fits => Mounting.Misfit <= WorstMisfit;

    /// <summary>Whether it is as like it as new people's level walks are.</summary>
    public bool FitsClosely => Mounting.Misfit <= CloseMisfit;

    /// <summary>Null if the recordings hold too few strides.</summary>
    public static WalkComparison? Of(Model model, UsualWalk walk, IEnumerable<Recording> recordings)
    {
        var search = new MountingSearch(walk, model.Channels);
        var limits = model.Parts.Guard.Unlimited();
        double rateHz = model.Parts.TickRateHz;
        var intake = model.Parts.Preparation is [] ? null : new Pipeline(model.Parts.Preparation);
        var runs = recordings.SelectMany(recording =>
            TickRun.From(recording, limits, rateHz, OutputList.OfModes(), intake)
        );
        TickRun[] stretches =
        [
            .. runs.SelectMany(run => run.Where(tick => run.TaughtLabels[tick] != TickRun.Withheld)),
        ];
        return MeanStride.Of(stretches, rateHz, search.Sensors) is { } stride ? Of(search, stride) : null;
    }

    public static WalkComparison Of(MountingSearch search, MeanStride stride)
    {
        var accounts = search.Accounts(stride);
        var best = accounts[0];
        var close = accounts.TakeWhile(other => other.Cost < best.Cost + LeastLead).ToList();

        // Nothing is changed on a toss-up with leaving it as it is.
        return close.Find(account => !account.Changes) is { } unchanged
            ? new WalkComparison(stride, unchanged, null)
            : new WalkComparison(stride, best, close.Find(other => best.Disputed(other).Any()));
    }
}
