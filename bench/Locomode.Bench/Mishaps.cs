using System.Numerics;
using Locomode.Data.Recordings;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Bench;

/// <summary>
/// Recordings as they would be from a sensor that is worn or logged wrongly, or from a slower walker.
/// </summary>
internal static class Mishaps
{
    private delegate void Change(Span<float> sample);

    public static Recording Turned(this Recording recording, Sensor sensor, Quaternion turn) =>
        recording.Changed(sample =>
        {
            foreach (var reading in sensor.Readings)
            {
                reading.Write(Vector3.Transform(reading.Read(sample), turn), sample);
            }
        });

    public static Quaternion About(int axis, double degrees) =>
        Quaternion.CreateFromAxisAngle(Vector3.Zero.WithElement(axis, 1), float.DegreesToRadians((float)degrees));

    public static Recording Exchanged(this Recording recording, Sensor one, Sensor other) =>
        recording.Changed(sample =>
        {
            foreach (var (first, second) in one.Channels.Zip(other.Channels))
            {
                (sample[first], sample[second]) = (sample[second], sample[first]);
            }
        });

    public static Recording Multiplied(this Recording recording, int[] channels, double factor) =>
        recording.Changed(sample =>
        {
            foreach (int channel in channels)
            {
                sample[channel] *= (float)factor;
            }
        });

    public static Recording Raised(this Recording recording, float offset) =>
        recording with { Values = [.. recording.Values.Select(value => value + offset)] };

    public static Recording Unsigned(this Recording recording) =>
        recording with { Values = [.. recording.Values.Select(value => value < 0 ? value + 65536 : value)] };

    /// <summary>Resampled at the same rate, with velocities as recorded or shrunk with the speed.</summary>
    public static Recording Slowed(this Recording recording, double speed, bool shrunk)
    {
        int rows = (int)((recording.Rows - 1) / speed);
        int channels = recording.Channels.Length;
        var slowed = recording with
        {
            TimesS = [.. Enumerable.Range(0, rows).Select(row => row * recording.PeriodS)],
            Values =
            [
                .. Enumerable.Range(0, rows * channels).Select(at => Between(at / channels * speed, at % channels)),
            ],
            Labels = [.. Enumerable.Range(0, rows).Select(row => recording.Labels[(int)Math.Round(row * speed)])],
        };
        return shrunk ? slowed.Multiplied(ChannelsOf(recording, Quantity.Velocity), speed) : slowed;

        float Between(double row, int channel) =>
            float.Lerp(recording.Sample((int)row)[channel], recording.Sample((int)row + 1)[channel], (float)(row % 1));
    }

    public static int[] ChannelsOf(Recording recording, Quantity quantity) =>
        ChannelName.IndexesOf(recording.Channels, quantity);

    private static Recording Changed(this Recording recording, Change change)
    {
        float[] values = [.. recording.Values];
        for (int row = 0; row < recording.Rows; row++)
        {
            change(values.AsSpan(row * recording.Channels.Length, recording.Channels.Length));
        }

        return recording with { Values = values };
    }
}
