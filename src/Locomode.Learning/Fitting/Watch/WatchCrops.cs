using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Augmenting;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Fitting.Watch;

/// <summary>A stretch of standardised values at the watch's rate.</summary>
/// <param name="Values">[tick, channel].</param>
/// <param name="Counts">Whether each tick is surely of the crop's kind, usual or corrupted.</param>
internal sealed record WatchCrop(Matrix Values, bool[] Counts)
{
    public bool IsCorrupted { get; init; }
}

/// <summary>
/// Draws stretches of the training runs as any wearer might give them, or corrupted so that none would. Only labelled
/// ticks count: what a lab left unlabelled may be the very movement that the model cannot judge.
/// </summary>
internal sealed class WatchCrops
{
    // Interpolating blurs a crop, so many keep their own ticks, or sharpness would mark real input as strange.
    private const double AsRecordedShare = 0.4;

    // An impaired or slow walker moves less, less in some directions than in others, and out of step.
    private const double WeakShare = 0.35;
    private const double Weakest = 0.2;
    private const double LongestDelayS = 0.2;

    // In a channel's usual change from one tick to the next.
    private const double MostNoiseSteps = 2;

    // A corrupted tick counts once it has lately been this many deviations from the intact one.
    private const float TellingDistance = 0.4f;

    // A wrong set-up shows in the slow shape of a few strides, and a low rate keeps the watch cheap.
    private const double UsualRateHz = 25;
    private const double CropS = 4;

    // Up to the first of these speeds a walk is brisk. Between the others it is a run, as this share of the corrupted
    // crops are.
    private const double SlowUpTo = 0.7;
    private const double FastestUsual = 1.3;
    private const double SlowestHurried = 1.6;
    private const double FastestHurried = 2.4;
    private const double HurriedShare = 0.2;

    // From a filter that smooths to one that rings, in a tick's change.
    private const double LeastSharpening = -0.4;
    private const double MostSharpening = 0.8;

    // How gains, offsets and straps differ between people whom the model must serve.
    private static readonly Augmentations.Sizes UsualSizes = new(0.15, 0.3, 10);

    private readonly LabelledTicks _labelled;
    private readonly Augmentations _augmentations;
    private readonly Pacing _pacing;
    private readonly Corruption _corruption;
    private readonly int _channels;
    private readonly int _hop;

    /// <param name="data">The runs.</param>
    /// <param name="standardize">As the detectors begin with.</param>
    /// <param name="leniency">How much further than usual a wearer may differ from these people.</param>
    /// <param name="hop">The ticks in each of the watch's, if it has been fitted already.</param>
    public WatchCrops(TrainingSet data, StandardizeStage standardize, double leniency, int? hop = null)
    {
        _hop = hop ?? Math.Max(1, (int)Math.Round(data.TickRateHz / UsualRateHz));
        _channels = data.Channels.Length;
        Front = [standardize, new MeanPoolStage(_channels, _hop)];
        RateHz = data.TickRateHz / _hop;
        _labelled = new LabelledTicks(data.Runs);
        _augmentations = new Augmentations(data, standardize, UsualSizes.Times(leniency));
        _pacing = new Pacing(data.Channels, RateHz);
        _corruption = new Corruption(data, standardize, RateHz);
    }

    /// <summary>The stages that do at run time what this does before a detector's own.</summary>
    public Stage[] Front { get; }

    public double RateHz { get; }

    public int LabelledTicks => _labelled.Count;

    public WatchCrop Usual(Tape tape, SeededRandom random)
    {
        double speed = UsualSpeed(random);
        var crop = Draw(tape, random, speed);
        _pacing.Apply(crop.Values, speed, random);
        if (random.Chance(WeakShare))
        {
            Weaken(crop.Values, random);
        }

        Augment(crop.Values, _augmentations.Draw(random));
        Roughen(crop.Values, random);
        return crop;
    }

    /// <summary>A slow walk whose sizes are as recorded, which few of the usual crops are.</summary>
    public WatchCrop Slow(Tape tape, SeededRandom random)
    {
        var crop = Draw(tape, random, random.Between(Pacing.Slowest, SlowUpTo));
        Augment(crop.Values, _augmentations.Draw(random));
        Roughen(crop.Values, random);
        return crop;
    }

    public WatchCrop Corrupted(Tape tape, SeededRandom random)
    {
        bool hurried = random.Chance(HurriedShare);
        double speed = hurried
            ? random.Between(SlowestHurried, FastestHurried)
            : Math.Max(UsualSpeed(random), UsualSpeed(random));
        var crop = Draw(tape, random, speed);
        _pacing.Apply(crop.Values, speed, random);
        var intact = tape.Rent(crop.Values.Rows, _channels);
        crop.Values.CopyTo(intact);
        if (hurried)
        {
            // Haste shows only where there is movement, so it is measured against none.
            Corruption.ScaleMovement(intact, RateHz, _ => 0);
        }
        else
        {
            _corruption.Apply(crop.Values, random);
        }

        var augmentation = _augmentations.Draw(random);
        Augment(crop.Values, augmentation);
        Augment(intact, augmentation);
        DiscountWhereAlike(crop, intact);
        Roughen(crop.Values, random);
        return crop with { IsCorrupted = true };
    }

    private static double UsualSpeed(SeededRandom random) =>
        random.Chance(AsRecordedShare) ? 1 : random.Between(Pacing.Slowest, FastestUsual);

    private WatchCrop Draw(Tape tape, SeededRandom random, double speed)
    {
        var (run, centre) = _labelled.Draw(random);
        int ticks = Math.Min((int)Math.Ceiling(CropS * RateHz), 1 + (int)((run.Ticks - 1) / (speed * _hop)));
        double length = (ticks - 1) * speed * _hop;
        int start = (int)Math.Clamp(centre - random.Between(0, length), 0, Math.Max(0, run.Ticks - 1 - length));
        var crop = new WatchCrop(tape.RentZeroed(ticks, _channels), new bool[ticks]);
        Span<float> values = stackalloc float[_channels];
        for (int tick = 0; tick < ticks; tick++)
        {
            var pooled = crop.Values.Row(tick);
            double end = Math.Min(start + (tick * speed * _hop), run.Ticks - 1);
            for (int back = 0; back < _hop; back++)
            {
                run.Interpolate(Math.Max(start, end - (back * speed)), values);
                for (int channel = 0; channel < values.Length; channel++)
                {
                    pooled[channel] += values[channel] / _hop;
                }
            }

            crop.Counts[tick] = run.Teaches((int)end);
        }

        return crop;
    }

    private void Weaken(Matrix values, SeededRandom random)
    {
        double least = random.Between(Weakest, 1);
        Corruption.ScaleMovement(values, RateHz, _ => double.Lerp(least, 1, Math.Pow(random.Uniform(), 2)));
        Corruption.Delay(values, _ => random.Below(1 + (int)(LongestDelayS * RateHz)));
    }

    // How rough a signal is comes from the strap, the motor and the filter, and the network must not judge by it.
    private static void Roughen(Matrix values, SeededRandom random)
    {
        var all = values.Span;
        for (int channel = 0; channel < values.Columns; channel++)
        {
            float sharpening = (float)random.Between(LeastSharpening, MostSharpening);
            float noise = (float)Math.Max(0, random.Between(-MostNoiseSteps, MostNoiseSteps));
            float before = all[channel];
            float step = 0;
            for (int at = channel; at < all.Length; at += values.Stride)
            {
                float change = all[at] - before;
                before = all[at];
                step += 0.1f * (Math.Abs(change) - step);
                all[at] += (sharpening * change) + (noise * step * (float)random.Between(-1, 1));
            }
        }
    }

    private static void Augment(Matrix values, Augmentations.Augmentation augmentation)
    {
        Span<float> raw = stackalloc float[values.Columns];
        for (int tick = 0; tick < values.Rows; tick++)
        {
            values.Row(tick).CopyTo(raw);
            augmentation.Apply(raw, values.Row(tick));
        }
    }

    // Much corruption leaves a resting sensor as it was, and that must not be learned as strange.
    private void DiscountWhereAlike(WatchCrop crop, Matrix intact)
    {
        float lately = 0;
        for (int tick = 0; tick < intact.Rows; tick++)
        {
            var corruptedRow = crop.Values.Row(tick);
            var row = intact.Row(tick);
            float squares = 0;
            for (int channel = 0; channel < _channels; channel++)
            {
                float distance = corruptedRow[channel] - row[channel];
                squares += distance * distance;
            }

            lately +=
                (float)Math.Max(1.0 / (tick + 1), 2 / RateHz)
                * (Math.Min(squares, 4 * TellingDistance * TellingDistance) - lately);
            crop.Counts[tick] &= lately > TellingDistance * TellingDistance;
        }
    }
}
