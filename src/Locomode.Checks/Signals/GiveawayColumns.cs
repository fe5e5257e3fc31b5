using System.Text.RegularExpressions;
using Locomode.Checks.Examining;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Signals;

/// <summary>
/// Finds channels that no worn sensor could give, since they were made from the answer or describe the trial.
/// </summary>
internal static partial class GiveawayColumns
{
    // A change this near to a change of label is made with it.
    private const int NearRows = 2;

    // Of the recordings. A dead sensor is constant in a few, and a fact of the trial in nearly all.
    private const double MostShare = 0.8;

    // Less than this shows no pattern.
    private const int LeastRows = 50;
    private const int LeastEvents = 3;

    // A ramp takes few steps back, and most of those are drops by much of its range.
    private const double MostBackShare = 0.15;
    private const double LeastDrop = 0.2;
    private const double LeastDropShare = 0.5;

    // An angle that goes round spans a turn within this share, and takes far longer over it than a stride.
    private const double TurnSlack = 0.03;
    private const int LeastStepsInTurn = 300;

    // A column made from the labels stands still on most rows, and nearly all of its changes are at theirs. That is no
    // evidence where most rows are near to a change of label.
    private const double MostChangingShare = 0.3;
    private const double LeastNearShare = 0.95;
    private const double MostNearRowsShare = 0.6;

    public static Finding[] FindAndLeaveOut(ExaminedSet set)
    {
        List<Case> cases = [];
        foreach (var (channel, name) in set.Channels.Index())
        {
            Examined[] filled = [.. set.All.Where(one => one.Summaries[channel].Count >= LeastRows)];
            string? reason =
                filled is [] ? null
                : DescribesTrial(filled, channel)
                    ? $"is constant within each recording and differs between them (--target {name} learns it)"
                : set.Quantities[channel] is Quantity.Unknown && IsRamp(filled, channel)
                    ? $"runs evenly and starts again, as the share of a stride does (--cycle {name} learns it)"
                : FollowsLabels(filled, channel) ? "changes only where the label does"
                : NamesTheWalk().IsMatch(name) ? $"is named like a number to estimate (--target {name} learns it)"
                : null;
            if (reason is not null)
            {
                set.Signals.Remove(channel);
                cases.Add(
                    new(ExaminedSet.Originals(filled), [name], $"the channel {name} {reason}")
                    {
                        Mends = [LeaveOut(name)],
                    }
                );
            }
        }

        const string advice = "Such a column gives the answer away: a model leans on it, and a device will not have it";
        return Finding.Of(FindingKind.GivesAnswer, cases, set.Roster, advice);
    }

    public static string LeaveOut(string channel) => $"leave_out: {Roster.Listed([channel])}";

    private static bool DescribesTrial(Examined[] filled, int channel)
    {
        float[] constants =
        [
            .. filled.Select(one => one.Summaries[channel]).Where(own => own.IsConstant).Select(own => own.Lowest),
        ];
        return constants.Length > MostShare * filled.Length && constants.Distinct().Count() > 1;
    }

    // A body's movement goes back as it came, in many small steps.
    private static bool IsRamp(Examined[] filled, int channel)
    {
        long rises = filled.Sum(one => (long)one.Summaries[channel].Rises);
        long falls = filled.Sum(one => (long)one.Summaries[channel].Falls);
        if (Math.Min(rises, falls) < LeastEvents || Math.Min(rises, falls) > MostBackShare * (rises + falls))
        {
            return false;
        }

        // An angle that goes round is a ramp too, of a whole turn.
        double range =
            filled.Max(one => one.Summaries[channel].Highest) - filled.Min(one => one.Summaries[channel].Lowest);
        if (Math.Abs((range / 360) - 1) < TurnSlack && rises + falls > LeastStepsInTurn * Math.Min(rises, falls))
        {
            return false;
        }

        int direction = rises > falls ? 1 : -1;
        long sharp = 0;
        foreach (var one in filled)
        {
            float[] values = one.Column(channel);
            double least = LeastDrop * (one.Summaries[channel].Highest - one.Summaries[channel].Lowest);
            sharp += Enumerable
                .Range(1, values.Length - 1)
                .Count(row => direction * (values[row - 1] - values[row]) > least);
        }

        return sharp >= LeastEvents && sharp > LeastDropShare * Math.Min(rises, falls);
    }

    private static bool FollowsLabels(Examined[] filled, int channel)
    {
        long steps = filled.Sum(one => (long)one.Summaries[channel].Rises + one.Summaries[channel].Falls);
        if (steps < LeastEvents || steps > MostChangingShare * filled.Sum(one => (long)one.Summaries[channel].Count))
        {
            return false;
        }

        // Labels may be exact only to a row, and so are near to many rows when they are quick.
        (long Near, long All) changes = default;
        (long Near, long All) rows = default;
        foreach (var one in filled)
        {
            float[] values = one.Column(channel);
            string?[] labels = one.Recording.Labels;
            for (int row = NearRows + 1; row < values.Length - NearRows; row++)
            {
                var (before, after) = (labels[row - NearRows - 1], labels[row + NearRows]);
                if (before is not null && after is not null)
                {
                    int near = before == after ? 0 : 1;
                    rows = (rows.Near + near, rows.All + 1);
                    changes =
                        Math.Abs(values[row] - values[row - 1]) > 0 ? (changes.Near + near, changes.All + 1) : changes;
                }
            }
        }

        return changes.Near >= LeastEvents
            && changes.Near > LeastNearShare * changes.All
            && rows.Near < MostNearRowsShare * rows.All;
    }

    // Not a joint's or a motor's speed, which a sensor gives.
    [GeneratedRegex(
        "^((walking|gait|treadmill|belt|ground|ramp)[_ ]?)?(speed|slope|incline)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NamesTheWalk();
}
