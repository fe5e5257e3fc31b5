using System.Numerics;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Examples.Augmenting;

/// <summary>Changes a stretch of raw values as a wrong set-up or an untrained movement would.</summary>
internal sealed class Corruption
{
    // A mean over about a stride is posture, and the rest is movement.
    private const double PostureS = 1;

    // Each lies well beyond how wearers differ, so that no usual crop is taught as strange.
    private const double LeastGain = 2;
    private const double MostGain = 3.5;
    private const double LeastTurnDeg = 60;
    private const double MostAccelerationFactor = 0.3;

    // Mostly one quantity is in other units; this often all are.
    private const double AllRescaledShare = 0.3;

    private readonly Sensor[] _sensors;
    private readonly Sensor[] _turnable;
    private readonly (Sensor One, Sensor Other)[] _alike;
    private readonly StandardizeStage _standardize;
    private readonly int[] _accelerations;
    private readonly double _rateHz;
    private readonly Action<Matrix, SeededRandom>[] _ways;

    public Corruption(TrainingSet data, StandardizeStage standardize, double rateHz)
    {
        _sensors = Sensor.Find(data.Channels);
        _turnable = [.. _sensors.Where(sensor => sensor.TurningAxes.Length > 0)];
        var imus = _sensors.Where(sensor => sensor.IsImu).ToList();
        _alike = [.. imus.SelectMany((one, at) => imus.Skip(at + 1).Where(one.IsLike).Select(other => (one, other)))];
        _standardize = standardize;
        _accelerations = ChannelName.IndexesOf(data.Channels, Quantity.Acceleration);
        _rateHz = rateHz;
        _ways =
        [
            Enlarge,
            Enlarge,
            Reverse,
            Negate,
            Rescale,
            .. Times(data.Channels.Length > 1 ? 1 : 0, Stagger),
            .. Times(_turnable.Length > 0 ? 4 : 0, Turn),
            .. Times(_alike.Length > 0 ? 1 : 0, Exchange),
        ];

        static IEnumerable<Action<Matrix, SeededRandom>> Times(int count, Action<Matrix, SeededRandom> way) =>
            Enumerable.Repeat(way, count);
    }

    /// <summary>Multiplies each channel's movement about its posture by the gain that is given for it.</summary>
    public static void ScaleMovement(Matrix values, double rateHz, Func<int, double> gainOf)
    {
        var all = values.Span;
        float share = (float)Math.Min(1, 1 / (PostureS * rateHz));
        int firstRows = Math.Clamp((int)(PostureS * rateHz), 1, values.Rows);
        for (int channel = 0; channel < values.Columns; channel++)
        {
            float gain = (float)gainOf(channel);
            float posture = 0;
            for (int row = 0; row < firstRows; row++)
            {
                posture += all[(row * values.Stride) + channel] / firstRows;
            }

            for (int at = channel; at < all.Length; at += values.Stride)
            {
                posture += share * (all[at] - posture);
                all[at] = posture + (gain * (all[at] - posture));
            }
        }
    }

    public void Apply(Matrix values, SeededRandom random) => _ways[random.Below(_ways.Length)](values, random);

    // Harder movement shows in the accelerations whether or not the limb swings further.
    private void Enlarge(Matrix values, SeededRandom random)
    {
        double gain = random.Between(LeastGain, MostGain);
        bool all = _accelerations.Length == 0 || random.Chance(0.5);
        ScaleMovement(values, _rateHz, channel => all || _accelerations.Contains(channel) ? gain : 1);
    }

    private static void Reverse(Matrix values, SeededRandom random)
    {
        values.Span.Reverse();
        for (int row = 0; row < values.Rows; row++)
        {
            values.Row(row).Reverse();
        }
    }

    // The sign of a sideways axis differs between people as it is, so only a reading's largest axis is corrupted.
    private void Negate(Matrix values, SeededRandom random)
    {
        var readings = _sensors[random.Below(_sensors.Length)].Readings;
        int channel = readings[random.Below(readings.Length)].Channels.MaxBy(Size);
        for (int row = 0; row < values.Rows; row++)
        {
            values.Row(row)[channel] *= -1;
        }

        double Size(int one) =>
            _standardize.Scale[one] > 0 ? double.Hypot(_standardize.Mean[one], 1 / _standardize.Scale[one]) : 0;
    }

    // Units that are too large leave the guard's range, but small ones stay within it and look like rest.
    private void Rescale(Matrix values, SeededRandom random)
    {
        var readings = _sensors.SelectMany(sensor => sensor.Readings).ToList();
        var chosen = readings[random.Below(readings.Count)];
        bool all = random.Chance(AllRescaledShare);
        foreach (var reading in readings.Where(one => all || one.Quantity == chosen.Quantity))
        {
            float factor =
                reading.Quantity == Quantity.Acceleration
                    ? (float)random.Between(0, MostAccelerationFactor)
                    : 1 / 57.3f;
            for (int row = 0; row < values.Rows; row++)
            {
                reading.Write(factor * reading.Read(values.Row(row)), values.Row(row));
            }
        }
    }

    private void Stagger(Matrix values, SeededRandom random) => Delay(values, _ => random.Below(1 + (int)_rateHz));

    /// <summary>Delays each channel by the number of ticks that is given for it.</summary>
    public static void Delay(Matrix values, Func<int, int> ticksOf)
    {
        float[] column = new float[values.Rows];
        for (int channel = 0; channel < values.Columns; channel++)
        {
            int shift = ticksOf(channel);
            for (int row = 0; row < column.Length; row++)
            {
                column[row] = values.Row(Math.Min(Math.Abs(row - shift), column.Length - 1))[channel];
            }

            for (int row = 0; row < column.Length; row++)
            {
                values.Row(row)[channel] = column[row];
            }
        }
    }

    // Half of the turns are about one of the sensor's own axes, as when it is strapped on the wrong way.
    private void Turn(Matrix values, SeededRandom random)
    {
        var sensor = _turnable[random.Below(_turnable.Length)];
        int[] axes = sensor.TurningAxes;
        Vector3 axis = default;
        axis[axes[random.Below(axes.Length)]] = 1;
        if (axes.Length == 3 && random.Chance(0.5))
        {
            axis = Vector3.Normalize(new((float)random.Normal(), (float)random.Normal(), (float)random.Normal()));
        }

        var turn = Quaternion.CreateFromAxisAngle(
            axis,
            float.DegreesToRadians((float)random.Between(LeastTurnDeg, 360 - LeastTurnDeg))
        );
        for (int row = 0; row < values.Rows; row++)
        {
            var tick = values.Row(row);
            foreach (var reading in sensor.Readings)
            {
                reading.Write(Vector3.Transform(reading.Read(tick), turn), tick);
            }
        }
    }

    private void Exchange(Matrix values, SeededRandom random)
    {
        var (one, other) = _alike[random.Below(_alike.Length)];
        for (int row = 0; row < values.Rows; row++)
        {
            var tick = values.Row(row);
            for (int at = 0; at < one.Channels.Length; at++)
            {
                (tick[one.Channels[at]], tick[other.Channels[at]]) = (tick[other.Channels[at]], tick[one.Channels[at]]);
            }
        }
    }
}
