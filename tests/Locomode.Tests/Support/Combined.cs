using Locomode.Data.Recordings;
using Locomode.Mending;
using Locomode.Stages;
using Locomode.Tests.Outputs;

namespace Locomode.Tests.Support;

/// <summary>
/// One model with every feature that a sample can meet: mends, an alignment, an envelope, the watches, and outputs of
/// each kind. A new feature of the recogniser belongs here, so that the promises are tested with it.
/// </summary>
internal static class Combined
{
    public const float MissingCode = -9999;

    private static readonly Lazy<Model> Built = new(Build);

    public static Model Model => Built.Value;

    /// <summary>A new person, as the model's sensors would have to give them.</summary>
    public static Recording Raw { get; } = Logged(Controller.Newcomer);

    private static string[] Channels => Controller.Newcomer.Channels;

    private static ValueMend[] Mends =>
        [
            .. Channels.Select(channel => new ChannelMend(channel, MendRule.Missing, MissingCode)),
            new ChannelMend(Channels[0], MendRule.SignedBits, 16),
            new ChannelMend(Channels[0], MendRule.Factor, 1 / 256.0),
            new ChannelMend(Channels[6], MendRule.Wrap, -180, 180),
            new ChannelMend(Channels[1], MendRule.Range, -500, 500),
            new SumMend([(Channels[1], [(Channels[2], -1)]), (Channels[2], [(Channels[1], 1)])]),
        ];

    /// <summary>The recording as reading gives it to a command: with the mends made.</summary>
    public static Recording Mended(Recording raw)
    {
        var mender = new Mender(Mends, Channels);
        return raw with
        {
            Values = [.. raw.Values.Chunk(Channels.Length).SelectMany(row => mender.Mended(row).ToArray())],
        };
    }

    private static Model Build()
    {
        var parts = Controller.Train($"watch=true steps=300 width=16 blocks=5 envelope={Channels[4]}").Parts;
        int[] sources = [.. Channels.SelectMany((_, channel) => new[] { channel, channel, channel })];
        float[] weights = [.. Channels.SelectMany((_, channel) => new[] { channel == 3 ? -0.5f : 1, 0, 0 })];
        return new Model(parts with { Mends = Mends, Alignment = new AlignmentStage(sources, weights) });
    }

    private static Recording Logged(Recording recording) =>
        recording.Changed(
            (row, channel, value) =>
                channel switch
                {
                    0 => (ushort)(short)MathF.Round(256 * value),
                    1 => recording.Sample(row)[2],
                    2 => -recording.Sample(row)[1],
                    3 => -2 * value,
                    6 => value + 360,
                    _ => value,
                }
        );
}
