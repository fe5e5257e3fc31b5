using Locomode.Data;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>Where in the mean stride a found cycle starts: at a channel's highest or lowest.</summary>
internal sealed record CycleZero(bool AtMaximum, string Channel)
{
    public static CycleZero Parse(string text) =>
        text.Split(':', 2) is [("max" or "min") and var end, [_, ..] channel]
            ? new CycleZero(end == "max", channel)
            : throw new UsageException($"'{text}' is no place for the cycle's zero. Write max:CHANNEL or min:CHANNEL.");

    public int ChannelIn(string[] channels) =>
        Names.IndexOf(channels, Channel) is >= 0 and var channel
            ? channel
            : throw new UsageException(
                $"The cycle's zero is to be set by '{Channel}', which is no channel. {Names.Suggest(Channel, channels)}"
            );

    public override string ToString() => $"{(AtMaximum ? "max" : "min")}:{Channel}";
}
