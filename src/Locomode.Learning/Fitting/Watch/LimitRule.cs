using Locomode.Learning.Examples;
using Locomode.Watching;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>
/// How far a detector's own limit is loosened, in its spreads. People held out decide that, but they are few: they may
/// all walk briskly, or one may have worn a sensor wrongly. So they decide within bounds.
/// </summary>
/// <param name="Share">Of their ticks, this may be flagged.</param>
/// <param name="Margin">Added to the limit that does so, for wearers who differ more than they do.</param>
/// <param name="Least">Any stricter, and slow walkers would be flagged.</param>
/// <param name="Most">Any looser, and a wrong set-up would pass.</param>
/// <param name="ForOnePerson">With too few to hold any out, this over their number is added to the least.</param>
internal sealed record LimitRule(double Share, double Margin, double Least, double Most, double ForOnePerson)
{
    public double SpreadsOn(TrainingSet heldOut, Detector detector, TrainingRun run) =>
        Margin + new DetectorTrace(detector, heldOut, run).SpreadsFor(Share, Least - Margin, Most - Margin);

    public Detector ForFew(Detector detector, int people) => detector.Loosened(Least + (ForOnePerson / people));
}
