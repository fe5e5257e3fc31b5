using System.Globalization;
using System.Numerics;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Guarding;
using Locomode.Learning.Examples.Sensors;
using Locomode.Learning.Fitting.Aligning;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Analysis.Predicting;

/// <summary>
/// Says why some input is unlike a model's training data: which sensor, and what may be wrong with it.
/// </summary>
internal static class LikelyCause
{
    private const string Remedy = "'locomode align' on 20 s of level walking can mend that";

    // An account of the set-up is believed if under it less than this share of the input is unfamiliar.
    private const double MostUnfamiliarShare = 0.25;

    // In a channel's deviations in training: a mean that shows its sign and size even at rest, and a channel that
    // moves.
    private const double OffsetDeviations = 1.5;
    private const double MovingDeviations = 0.7;

    // Of its size in training. No movement makes a channel five times as large. A small one may be at rest, so it must
    // be very small, or small with an offset, or one of all that are smallish.
    private const double Large = 5;
    private const double VerySmall = 0.04;
    private const double Small = 0.15;
    private const double Smallish = 0.3;

    // Of the usual mean, the other way: more than a change of posture gives.
    private const double OppositeShare = -0.5;

    /// <summary>A cause in the set-up if one is found, and otherwise the sensor that differs most.</summary>
    public static string Of(Model model, Recording unfamiliar) =>
        InSetUp(model, unfamiliar) ?? InMovement(model, unfamiliar);

    /// <summary>Null unless the model has no grounds to judge samples that come at this rate.</summary>
    public static string? InRate(Model model, double rateHz) =>
        model.Parts.MindsRate(rateHz)
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"its raw EMG must come near the {model.SampleRateHz:F0} Hz of training, and not at {rateHz:F0} Hz"
            )
            : null;

    /// <summary>Null if nothing points to a sensor that is worn or logged otherwise than in training.</summary>
    public static string? InSetUp(Model model, Recording unfamiliar)
    {
        if (WrappedCounts.In(unfamiliar).ToArray() is { Length: > 0 } wrapped)
        {
            return WrappedCounts.Describe(wrapped);
        }

        string? found = FromWalking(model, unfamiliar) ?? FromSizes(model, unfamiliar);
        return found is null || model.Parts.Walk is null ? found : $"{found}; {Remedy}";
    }

    private static string? FromWalking(Model model, Recording unfamiliar)
    {
        if (
            model.Parts.Walk is not { } walk
            || WalkComparison.Of(model, walk, [unfamiliar]) is not { Fits: true } comparison
        )
        {
            return null;
        }

        var mounting = comparison.Mounting;
        var decisions = Playback
            .Of(new Model(model.Parts with { Alignment = mounting.ToStage() }), unfamiliar)
            .Decisions;
        int unfamiliarRows = decisions.Count(one =>
            one.Reason is DecisionReason.Unfamiliar or DecisionReason.OutOfRange
        );
        if (unfamiliarRows > MostUnfamiliarShare * decisions.Length)
        {
            return null;
        }

        return mounting.Changes ? string.Join("; ", mounting.Differences(model.Channels).Select(one => one.Text))
            : model.Parts.Alignment is not null ? "the sensors are as in training, but the model is aligned to others"
            : null;
    }

    private static string? FromSizes(Model model, Recording unfamiliar)
    {
        var limits = model.Parts.InputGuard();
        Moments[] moments = [.. unfamiliar.Channels.Select((_, channel) => Moments.Of(unfamiliar.Column(channel)))];
        var names = ChannelName.ParseAll(model.Channels);
        string[] findings =
        [
            .. model
                .Channels.Index()
                .Where(channel => names[channel.Index].Quantity != Quantity.Quaternion)
                .GroupBy(channel => Unlikeness(limits, moments, channel.Index), channel => channel.Item)
                .Where(finding => finding.Key is not null)
                .Select(channels => $"{Names.List(channels, 6)} {channels.Key}"),
        ];
        return findings.Length > 0 ? string.Join("; ", findings) : null;
    }

    // Training covers all modes and this input perhaps only sitting, so a small channel is suspect only while others
    // move.
    private static string? Unlikeness(GuardLimits limits, Moments[] moments, int channel)
    {
        var (mean, deviation, own) = (limits.Mean[channel], limits.Deviation[channel], moments[channel]);
        if (deviation == 0 || !(own.Deviation > 0))
        {
            return null;
        }

        double Ratio(int one) => moments[one].Size / double.Hypot(limits.Mean[one], limits.Deviation[one]);
        double ratio = Ratio(channel);
        bool hasOffset = Math.Abs(mean) > OffsetDeviations * deviation;
        bool othersMove =
            moments.Where((other, index) => other.Deviation > MovingDeviations * limits.Deviation[index]).Count() > 1;
        bool canRest = limits.Rest[channel] != GuardLimits.Never;
        bool allAreSmall = Enumerable.Range(0, moments.Length).All(other => !(Ratio(other) >= Smallish));
        bool isSmall =
            (ratio < Small && ((hasOffset && othersMove) || allAreSmall))
            || (ratio < VerySmall && othersMove && !canRest);
        if (ratio > Large || isSmall)
        {
            return $"are far {(isSmall ? "smaller" : "larger")} in scale (other units, or raw counts?)";
        }

        return hasOffset && own.Mean / mean < OppositeShare ? "have the opposite sign (worn upside down?)" : null;
    }

    private static string InMovement(Model model, Recording unfamiliar)
    {
        var limits = model.Parts.InputGuard();
        Moments[] moments = [.. unfamiliar.Channels.Select((_, channel) => Moments.Of(unfamiliar.Column(channel)))];
        float[] means = [.. moments.Select(one => (float)one.Mean)];
        float[] deviations = [.. moments.Select(one => (float)one.Deviation)];
        var (sensor, reading) = Sensor
            .Find(model.Channels)
            .SelectMany(one => one.Readings.Select(own => (Sensor: one, Reading: own)))
            .MaxBy(pair => Math.Max(Shift(pair.Reading), Movement(pair.Reading) - 1));
        string finding =
            Movement(reading) - 1 > Math.Max(0.5, Shift(reading))
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"moves {Movement(reading):F1} times as much as in training"
                )
            : Shift(reading) > 1 ? "is held otherwise than in training"
            : "moves otherwise than in training";
        return $"{sensor.Describe(model.Channels)} {finding}; this may be a movement that the model was not trained "
            + "on, or a sensor that is turned or worn elsewhere";

        double Movement(Reading one) => InDeviations(one, one.Read(deviations));

        double Shift(Reading one) => InDeviations(one, one.Read(means) - one.Read(limits.Mean));

        double InDeviations(Reading one, Vector3 amount) =>
            one.Read(limits.Deviation).Length() is > 0 and var usual ? amount.Length() / usual : 0;
    }
}
