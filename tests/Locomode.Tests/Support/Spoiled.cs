using Locomode.Data.Recordings;

namespace Locomode.Tests.Support;

/// <summary>Simulated recordings from sensors that are worn or logged wrongly.</summary>
internal static class Spoiled
{
    public static Recording Times(this Recording recording, double factor, params string[] channels) =>
        recording.Changed(
            (_, channel, value) => channels.Contains(recording.Channels[channel]) ? (float)(factor * value) : value
        );

    /// <summary>Turns each pair of channels in its plane.</summary>
    public static Recording Turned(this Recording recording, double degrees, params (string One, string Other)[] planes)
    {
        var (sin, cos) = MathF.SinCos(float.DegreesToRadians((float)degrees));
        return planes.Aggregate(recording, (turned, plane) =>
        {
            int one = Array.IndexOf(recording.Channels, plane.One);
            int other = Array.IndexOf(recording.Channels, plane.Other);
            return turned.Changed((row, channel, value) =>
                channel == one ? (cos * value) - (sin * turned.Sample(row)[other])
                : channel == other ? (sin * turned.Sample(row)[one]) + (cos * value)
                : value
            );
        });
    }

    public static Recording ThighTurned(this Recording recording, double degrees) =>
        recording.Turned(degrees, ("thigh_acc_x", "thigh_acc_z"));

    /// <summary>The simulator's first three channels are the thigh's IMU, and the next three the shank's.</summary>
    public static Recording ImusExchanged(this Recording recording) =>
        recording.Changed((row, channel, value) => channel < 6 ? recording.Sample(row)[(channel + 3) % 6] : value);

    public static Recording Slowed(this Recording recording, int times) =>
        recording with
        {
            TimesS = [.. recording.TimesS.Select(timeS => times * timeS)],
            RateHz = recording.RateHz / times,
        };

    /// <summary>The stretches of one label, each as a recording.</summary>
    public static Recording[] Only(this Recording recording, string label) =>
        [
            .. recording
                .Episodes()
                .Where(one => one.Label == label)
                .Select(one => recording.Slice(one.Start + 30, one.End)),
        ];

    public static double Share(this IEnumerable<Decision> decisions, DecisionReason reason) =>
        decisions.Average(decision => decision.Reason == reason ? 100.0 : 0);
}
