using Locomode.Data.Statistics;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>
/// Makes modes last longer than they did. A lab's staircase always has the same few steps, and a network that sees
/// five seconds back would learn to count them, and give up on a longer one. So near the end of an episode a crop may
/// jump back to the moment in it that looks most like the present, which is the same point of an earlier stride.
/// </summary>
internal sealed class Prolonging(double tickRateHz, float[] scale, int modeOutput = 0)
{
    // The ends of an episode are left out, since the wearer is changing mode there.
    private readonly int _edgeTicks = (int)Math.Ceiling(0.4 * tickRateHz);
    private readonly int _shortestJump = (int)Math.Ceiling(0.7 * tickRateHz);
    private readonly int _longestJump = (int)Math.Ceiling(3 * tickRateHz);

    /// <summary>
    /// Where in the run each tick of a crop comes from, jumping back at each chance with this probability.
    /// </summary>
    public double[] Path(TickRun run, double start, double speed, int ticks, double probability, SeededRandom random)
    {
        int[] modes = run.LabelsOf(modeOutput).Taught;
        double[] positions = new double[ticks];
        int marginTicks = probability > 0 ? _edgeTicks + random.Below(_edgeTicks) : 0;
        int passedEnd = -1;
        for (int tick = 0; tick < ticks; tick++)
        {
            positions[tick] = Math.Min(start + (tick * speed), run.Ticks - 1);
            int now = (int)positions[tick];
            int ahead = now + marginTicks;
            bool nearsEnd = ahead >= run.Ticks || modes[ahead] != modes[now];
            if (probability > 0 && nearsEnd && now > passedEnd && modes[now] >= 0)
            {
                int jump = random.Chance(probability) ? BestJump(run, now) : 0;
                start -= jump;
                passedEnd = jump > 0 ? -1 : ahead;
            }
        }

        return positions;
    }

    // 0 if the episode is too short to jump within.
    private int BestJump(TickRun run, int now)
    {
        int[] modes = run.LabelsOf(modeOutput).Taught;
        int behind = now - 1 - modes.AsSpan(0, now).LastIndexOfAnyExcept(modes[now]);
        int choices = Math.Min(_longestJump, behind - _edgeTicks) - _shortestJump;
        var best = (Jump: 0, Distance: float.PositiveInfinity);
        for (int jump = _shortestJump; jump < _shortestJump + choices; jump++)
        {
            float distance = Distance(run, now, now - jump, best.Distance);
            best = distance < best.Distance ? (jump, distance) : best;
        }

        return best.Jump;
    }

    // Most jumps are far worse than the best so far, and are given up once they reach it.
    private float Distance(TickRun run, int first, int second, float best)
    {
        float squares = 0;
        for (int back = 0; back < _edgeTicks && squares < best; back += 1 + (_edgeTicks / 4))
        {
            var one = run.Tick(first - back);
            var other = run.Tick(second - back);
            for (int channel = 0; channel < scale.Length; channel++)
            {
                float difference = (one[channel] - other[channel]) * scale[channel];
                squares += difference * difference;
            }
        }

        return squares;
    }
}
