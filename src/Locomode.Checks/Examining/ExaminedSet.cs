using Locomode.Data;
using Locomode.Data.Clocks;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Checks.Examining;

/// <summary>
/// Recordings with the same channels, under examination. Checks may mend these private copies, so that later ones do
/// not report the consequences; DataChecks gives their order.
/// </summary>
internal sealed class ExaminedSet
{
    // Most phases are over within this time, and most episodes of a mode are not.
    private const double LongestPhaseS = 1.5;

    public ExaminedSet(IReadOnlyList<Recording> recordings, string[] channels, Roster roster)
    {
        Channels = channels;
        Roster = roster;
        Signals = [.. Enumerable.Range(0, channels.Length)];
        All = [.. recordings.AsParallel().AsOrdered().Select(one => new Examined(one, channels))];
        Quantities = QuantitiesOf(All[0].Recording);
        Labels = Names.Sorted(
            All.SelectMany(one => one.Episodes).Select(episode => episode.Label).OfType<string>().Distinct()
        );
        var lengthsS = All.SelectMany(one =>
            one.Episodes.Where(episode => episode.Label is not null)
                .Select(episode => episode.Rows * one.Recording.PeriodS)
        );
        HasPhases = Quantile.Of(lengthsS, 0.75) < LongestPhaseS;
    }

    public Examined[] All { get; }

    public string[] Channels { get; }

    public Quantity[] Quantities { get; }

    public string[] Labels { get; }

    /// <summary>Whether the labels are as brief as the phases of a stride.</summary>
    public bool HasPhases { get; }

    public Roster Roster { get; }

    /// <summary>The channels that have not been found to be something other than a sensor's steady reading.</summary>
    public List<int> Signals { get; }

    /// <summary>
    /// The signals whose size and sign can be compared between recordings. A quaternion's parts cannot: they change
    /// with the heading at which the sensor was started, and q is the same turn as -q.
    /// </summary>
    public int[] Comparable => [.. Signals.Where(channel => Quantities[channel] != Quantity.Quaternion)];

    public string[] Named(IEnumerable<int> channels) =>
        [.. channels.Distinct().Order().Select(channel => Channels[channel])];

    /// <summary>
    /// The range that the channel's livelier recordings mostly keep to; NaN if it is nowhere a signal.
    /// </summary>
    public (double Low, double High) UsualRange(int channel)
    {
        ChannelSummary[] signals = [.. All.Select(one => one.Summaries[channel]).Where(summary => summary.IsSignal)];
        return (
            Quantile.Of(signals.Select(summary => summary.Share(0.02)), 0.25),
            Quantile.Of(signals.Select(summary => summary.Share(0.98)), 0.75)
        );
    }

    public static Recording[] Originals(IEnumerable<Examined> some) => [.. some.Distinct().Select(one => one.Original)];

    // Four channels of unit length are a quaternion whatever they are called.
    private static Quantity[] QuantitiesOf(Recording recording)
    {
        int[] rows = ChannelSummary.Sampled(recording.Rows);
        float[][] columns =
        [
            .. recording.Channels.Select((_, channel) => Array.ConvertAll(rows, row => recording.Sample(row)[channel])),
        ];
        var quaternions = new Orientations(recording.Channels, columns).QuaternionChannels.ToHashSet();
        return
        [
            .. ChannelName
                .ParseAll(recording.Channels)
                .Select((name, channel) => quaternions.Contains(channel) ? Quantity.Quaternion : name.Quantity),
        ];
    }
}

/// <summary>One recording under examination.</summary>
internal sealed class Examined
{
    public Examined(Recording original, string[] channels)
    {
        Original = original;
        Recording = original.WithChannels(channels);
        Episodes = [.. original.Episodes()];
        float[] buffer = new float[original.Rows];
        Summaries = [.. channels.Select((_, channel) => new ChannelSummary(Recording.Column(channel, buffer)))];
    }

    public Recording Original { get; }

    /// <summary>With the mends so far.</summary>
    public Recording Recording { get; private set; }

    public ChannelSummary[] Summaries { get; }

    public Episode[] Episodes { get; }

    public string Subject => Original.Subject;

    public float[] Column(int channel) => Recording.Column(channel);

    public void Mend(int channel, Func<double, double> change)
    {
        if (Recording.Values == Original.Values)
        {
            Recording = Recording with { Values = [.. Original.Values] };
        }

        for (int at = channel; at < Recording.Values.Length; at += Summaries.Length)
        {
            Recording.Values[at] = (float)change(Recording.Values[at]);
        }

        Summaries[channel] = new ChannelSummary(Column(channel));
    }
}
