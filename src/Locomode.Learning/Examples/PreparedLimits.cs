using Locomode.Guarding;
using Locomode.Stages;

namespace Locomode.Learning.Examples;

/// <summary>How the stages before the model clock bear on what is known of each channel.</summary>
internal static class PreparedLimits
{
    /// <summary>For the guard: an angle may be anywhere in its turn, and a quaternion have either sign.</summary>
    public static GuardLimits Admitting(this GuardLimits guard, Stage[] preparation)
    {
        float[] reach = new float[guard.Mean.Length];
        foreach (var unwrap in preparation.OfType<UnwrapStage>())
        {
            reach = [.. unwrap.Periods.Select(period => 1.01f * period)];
        }

        foreach (var signs in preparation.OfType<QuaternionSignStage>())
        {
            foreach (var (at, channel) in signs.Channels.Index())
            {
                var usual = new System.Numerics.Vector4(signs.Usual.AsSpan(at / 4 * 4, 4));
                reach[channel] = 1.5f / usual.Length();
            }
        }

        return guard with
        {
            Jumps = reach.Any(one => one > 0) ? [.. reach.Select(one => one > 0 ? 1f : 0)] : [],
            Lowest = [.. guard.Lowest.Select((lowest, at) => reach[at] > 0 ? Math.Min(lowest, -reach[at]) : lowest)],
            Highest =
            [
                .. guard.Highest.Select((highest, at) => reach[at] > 0 ? Math.Max(highest, reach[at]) : highest),
            ],
        };
    }

    /// <summary>For the methods: the mean and deviation of each prepared channel are those of its ticks.</summary>
    public static GuardLimits After(this GuardLimits guard, Stage[] preparation, TickRun[] runs)
    {
        if (preparation.Length == 0)
        {
            return guard;
        }

        var scaling = Conditioning.Standardize(runs.Select(run => run.Values), guard.Mean.Length);
        return guard with
        {
            Mean = Replaced(guard.Mean, at => scaling.Mean[at]),
            Deviation = Replaced(guard.Deviation, at => scaling.Scale[at] > 0 ? 1 / scaling.Scale[at] : 0),
            Rest = Replaced(guard.Rest, _ => GuardLimits.Never),
        };

        float[] Replaced(float[] values, Func<int, float> prepared) =>
            [.. values.Select((value, at) => preparation.Changes(at) ? prepared(at) : value)];
    }

    public static bool Changes(this Stage[] preparation, int channel) =>
        preparation.Any(stage =>
            stage switch
            {
                EnvelopeStage envelope => envelope.Floors[channel] > 0,
                UnwrapStage unwrap => unwrap.Periods[channel] > 0,
                QuaternionSignStage signs => signs.Channels.Contains(channel),
                _ => true,
            }
        );
}
