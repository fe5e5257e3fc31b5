using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;

namespace Locomode.Bench;

/// <summary>A set with a fault in it, and what a finding about that must name.</summary>
internal sealed record Planted(
    string Fault,
    FindingKind Kind,
    Recording[] Set,
    Recording[] Spoiled,
    string? Channel = null
);

/// <summary>Plants each fault that suits a set, in a person, a file and a channel that are drawn at random.</summary>
internal sealed class PlantedFaults(Recording[] set, SeededRandom random)
{
    private readonly Recording _file = set[random.Below(set.Length)];
    private readonly int _channel = random.Below(set[0].Channels.Length);
    private readonly Sensor _sensor = random.Shuffled(Sensor.Find(set[0].Channels))[0];

    private Recording[] Person => Array.FindAll(set, one => one.Subject == _file.Subject);

    public IEnumerable<Planted> All()
    {
        var size = Moments.Of(set.SelectMany(one => one.Column(_channel)));
        int start = random.Below(_file.Rows - 30);
        yield return Changed("99999", FindingKind.MissingCode, [_file], [_channel], (row, value) =>
            row >= start && row < start + 21 ? 99999 : value
        );
        yield return Changed("-9999", FindingKind.MissingCode, Person, [_channel], (_, value) =>
            random.Chance(0.01) ? -9999 : value
        );
        yield return Changed("wild values", FindingKind.WildValues, [_file], [_channel], (row, value) =>
            row % 97 == 5 ? (float)(size.Deviation * random.Between(100, 1000)) : value
        );

        if (size.Mean < size.Deviation / 2 && size.Mean > -size.Deviation / 2)
        {
            float perCount = (float)(size.Deviation / 2000);
            var counts = set.Select(one =>
                Change(one, [_channel], (_, value) => Math.Clamp(MathF.Round(value / perCount), -32768, 32767))
            );
            Recording[] wrapped =
            [
                .. counts.Select(one =>
                    one.Subject == _file.Subject
                        ? Change(one, [_channel], (_, value) => value < 0 ? value + 65536 : value)
                        : one
                ),
            ];
            yield return new("unsigned counts", FindingKind.WrappedCounts, wrapped, Person, set[0].Channels[_channel]);
        }

        var reading = _sensor.Readings[random.Below(_sensor.Readings.Length)];
        int[] alike = _sensor.IsImu ? reading.Channels : ChannelName.IndexesOf(set[0].Channels, reading.Quantity);
        float factor = reading.Quantity switch
        {
            Quantity.Acceleration => 9.81f,
            Quantity.Emg => 1000,
            _ => 57.3f,
        };
        yield return Changed("units of a person", FindingKind.Units, Person, alike, (_, value) => value * factor);
        yield return Changed("units of a file", FindingKind.Units, [_file], alike, (_, value) => value / factor);

        int liveliest = reading.Channels.MaxBy(channel => Moments.Of(_file.Column(channel)).Deviation);
        if (reading.Quantity != Quantity.Emg && _file.Column(liveliest).Min() < 0)
        {
            yield return Changed("sign", FindingKind.Mounting, Person, [liveliest], (_, value) => -value);
        }

        if (ChannelName.IndexesOf(set[0].Channels, Quantity.Angle) is [var angle, ..])
        {
            float turn = Moments.Of(_file.Column(angle)).Deviation > 3 ? 360 : MathF.Tau;
            float middle = (float)Moments.Of(_file.Column(angle)).Mean;
            yield return Changed("wrapped angle", FindingKind.WrappedAngle, Person, [angle], (_, value) =>
                (value - middle + turn) % turn
            );
        }

        if (_sensor.TurningAxes is [_, ..] axes)
        {
            yield return Turned(axes[random.Below(axes.Length)]);
        }

        yield return Copied("trimmed copy", _file.Slice(_file.Rows / 8, _file.Rows * 7 / 8));
        yield return Copied("resampled copy", Resampled(_file, 0.8));
        yield return Added("constant column", (one, _) => one.Name.Sum(letter => letter) % 7);
        yield return Added("stride share", (one, row) => (float)(one.TimesS[row] / 1.1 % 1));
    }

    private static Recording Change(Recording one, int[] channels, Func<int, float, float> change) =>
        one with
        {
            Values =
            [
                .. one.Values.Select(
                    (value, at) =>
                        channels.Contains(at % one.Channels.Length) ? change(at / one.Channels.Length, value) : value
                ),
            ],
        };

    private static Recording Resampled(Recording one, double share)
    {
        double[] rows = [.. Enumerable.Range(0, (int)((one.Rows - 3) * share)).Select(row => 0.4 + (row / share))];
        float Value(double row, int channel) =>
            float.Lerp(one.Sample((int)row)[channel], one.Sample((int)row + 1)[channel], (float)(row % 1));
        return one with
        {
            TimesS = [.. rows.Select(row => 100 + (row * one.PeriodS))],
            Values = [.. rows.SelectMany(row => one.Channels.Select((_, channel) => Value(row, channel)))],
            Labels = [.. rows.Select(row => one.Labels[(int)row])],
            RateHz = one.RateHz * share,
        };
    }

    private Planted Changed(
        string fault,
        FindingKind kind,
        Recording[] some,
        int[] channels,
        Func<int, float, float> change
    ) =>
        new(
            fault,
            kind,
            [.. set.Select(one => some.Contains(one) ? Change(one, channels, change) : one)],
            some,
            set[0].Channels[channels[0]]
        );

    private Planted Turned(int axis)
    {
        var turn = System.Numerics.Matrix4x4.CreateFromAxisAngle(new() { [axis] = 1 }, MathF.PI / 2);
        return new(
            "turned IMU",
            FindingKind.Mounting,
            [.. set.Select(one => one.Subject == _file.Subject ? Turn(one) : one)],
            Person
        );

        Recording Turn(Recording one)
        {
            float[] values = [.. one.Values];
            for (int row = 0; row < one.Rows; row++)
            {
                foreach (var reading in _sensor.Readings)
                {
                    var turned = System.Numerics.Vector3.Transform(reading.Read(one.Sample(row)), turn);
                    reading.Write(turned, values.AsSpan(row * one.Channels.Length));
                }
            }

            return one with
            {
                Values = values,
            };
        }
    }

    private Planted Copied(string fault, Recording copy)
    {
        copy = copy with { Name = "copy.csv", Subject = set.First(one => one.Subject != _file.Subject).Subject };
        return new(fault, FindingKind.Duplicate, [.. set, copy], [copy, _file]);
    }

    private Planted Added(string fault, Func<Recording, int, float> value)
    {
        var wider = set.Select(one =>
            one with
            {
                Channels = [.. one.Channels, "extra"],
                Values =
                [
                    .. one
                        .Values.Chunk(one.Channels.Length)
                        .SelectMany((sample, row) => sample.Append(value(one, row))),
                ],
            }
        );
        return new(fault, FindingKind.GivesAnswer, [.. wider], set, "extra");
    }
}
