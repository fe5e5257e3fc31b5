using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;
using Locomode.Data.Roles;
using Locomode.Decoding;
using Locomode.Mending;
using Locomode.Stages;
using Locomode.Tests.Outputs;

namespace Locomode.Tests.Support;

/// <summary>
/// One model with every feature that a sample can meet: mends, an alignment, an
/// envelope, the watches, costs, and outputs and
/// forecasts of each kind. A new feature of the recogniser belongs here, so that the promises are tested with it.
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
        string settings = $"watch=true steps=300 width=16 blocks=5 envelope={Channels[4]}";
        var parts = Controller.Train(settings, change: WithForecasts).Parts;
        var outputs = parts.Outputs.With<LabelOutput>(output => output.IsPhases ? output : WithCosts(output));
        int[] sources = [.. Channels.SelectMany((_, channel) => new[] { channel, channel, channel })];
        float[] weights = [.. Channels.SelectMany((_, channel) => new[] { channel == 3 ? -0.5f : 1, 0, 0 })];
        return new Model(
            parts with
            {
                Outputs = outputs,
                Mends = Mends,
                Alignment = new AlignmentStage(sources, weights),
            }
        );
    }

    private static LabelOutput WithCosts(LabelOutput output)
    {
        var costs = output.Labels.SelectMany(truth =>
            output.Labels.Select(decision =>
                truth == decision ? 0f
                : truth == "stair_down" ? 5
                : 1
            )
        );
        return output with { Decoder = output.Decoder with { Costs = [.. costs] } };
    }

    // Of the modes, and of the channel that the alignment scales.
    private static Recording WithForecasts(Recording recording)
    {
        var channel = new NumberColumn(Channels[3], recording.Column(3));
        OutputColumn[] columns =
        [
            .. recording.LabelColumns,
            recording.Outputs[0],
            recording.Cycle!,
            .. recording.Targets,
            channel,
        ];
        var choices = OutputChoice.Of(
            ["label", "phase", "label+200ms"],
            "cycle",
            ["speed", "slope", $"{channel.Name}+100ms"]
        );
        OutputSource[] sources = [.. choices.Select(choice => new OutputSource(choice.Among([])))];
        return Forecasts.Apply(recording with { Outputs = columns }, sources);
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
