namespace Locomode.Data.Grouping;

/// <summary>The blocks of one recording: one, or one for each sensor.</summary>
/// <param name="Levels">The names that tell it from the file's other trials, outermost first.</param>
/// <param name="Blocks">Its blocks.</param>
internal sealed record Trial(string[] Levels, Block[] Blocks)
{
    // Sensors with no clocks of their own are taken to start together, which needs them to end together too.
    private const double SameDuration = 0.1;

    public string Name => string.Join('/', Levels);

    /// <summary>The block that has the most values.</summary>
    public Block Main => Blocks.MaxBy(block => block.Values)!;

    /// <summary>A block's own clock, or else the one of its length that is nearest to it in the file.</summary>
    public BlockClock? ClockOf(Block block) =>
        block.Clock
        ?? Blocks
            .Where(other => other.Rows == block.Rows && other.Clock is not null)
            .MaxBy(other => other.Group.AsSpan().CommonPrefixLength(block.Group))
            ?.Clock;

    /// <summary>Whether another block can be placed in time beside these.</summary>
    /// <param name="other">The block.</param>
    /// <param name="isAskedFor">Whether the user chose it, so that any shared time is enough.</param>
    public bool Fits(Block other, bool isAskedFor)
    {
        var main = Main;
        var mainClock = ClockOf(main);
        if (mainClock is not null && other.Clock is { } clock)
        {
            double sharedS = Math.Min(mainClock.EndS, clock.EndS) - Math.Max(mainClock.StartS, clock.StartS);
            return other.IsEvents
                    ? clock.StartS < mainClock.EndS
                        && clock.EndS > mainClock.StartS - (mainClock.EndS - mainClock.StartS)
                : isAskedFor ? sharedS > 0
                : sharedS > 0.5 * Math.Max(mainClock.EndS - mainClock.StartS, clock.EndS - clock.StartS);
        }

        if (Blocks.Any(block => block.Rows == other.Rows))
        {
            return true;
        }

        double? mainS = mainClock is null ? main.DurationS : mainClock.EndS - mainClock.StartS;
        return other is { IsEvents: true, Clock: not null }
            ? other.Clock.StartS < mainS
            : Math.Abs(other.DurationS / mainS - 1 ?? double.NaN) < (isAskedFor ? double.MaxValue : SameDuration);
    }
}
