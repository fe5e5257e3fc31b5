using Locomode.Data.Statistics;
using Locomode.Learning.Examples;
using Locomode.Learning.Examples.Augmenting;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Tcn.Teaching;
using Locomode.Learning.Numerics.Networks;
using Locomode.Stages;

namespace Locomode.Learning.Methods.Tcn;

/// <summary>Draws random, augmented stretches of the training runs, as the network's first layer takes them.</summary>
internal sealed class CropSource
{
    // The running mean must not become a crutch. So some crops begin as a recording does, whatever the mode, and in
    // some the mean is what it would be had that mode gone on for minutes.
    private const double FreshStartShare = 0.15;
    private const double HeldModeShare = 0.15;

    // In the other crops, the chance that a mode goes on for a few more strides each time that it would end.
    private const double ProlongingChance = 0.3;

    // A slow walker is often an impaired one, whose channels differ more in size. Modes are told apart by those sizes.
    private const double ImpairedGains = 2;

    // A slow crop's sizes are a guess. Just under the recorded speeds lie real walkers, whose modes would be told apart
    // by that guess, and so differently with each seed. A target needs every speed.
    private const double FastestSlowMode = 0.65;

    // The other crops keep the timing as recorded, which places a phase's start most exactly.
    private const double LaggedShare = 0.5;

    // Where each recording is of one mode. The other crops are of the recordings as they are.
    private const double SplicedShare = 0.8;

    // A spliced run has a past for the running mean, and room for a fast crop.
    private const int CropsInSplicedRun = 3;

    private readonly LabelledTicks _labelled;
    private readonly Splicing? _splicing;
    private readonly Augmentations _augmentations;
    private readonly Augmentations _slowAugmentations;
    private readonly Pacing _pacing;
    private readonly double _slowShare;
    private readonly Prolonging _prolonging;
    private readonly StrideBlending? _blending;
    private readonly double _blendedShare;
    private readonly Lagging? _lagging;
    private readonly int _modeOutput;
    private readonly RunningMeanStage? _runningMean;
    private readonly int _channels;
    private readonly int _cropTicks;
    private readonly double _speedChange;
    private readonly double _fastestSlow;

    public CropSource(TrainingSet data, StandardizeStage standardize, Settings settings, double augmentation = 1)
    {
        _labelled = new LabelledTicks(data.Runs);
        _channels = data.Channels.Length;
        _cropTicks = settings.Whole("crop_ticks");
        _speedChange = settings.Number("speed_change");
        _modeOutput = data.ModeOutput;
        _fastestSlow = Math.Min(1 - _speedChange, HasModes && data.Outputs.Targets is [] ? FastestSlowMode : 1);
        _prolonging = new Prolonging(data.TickRateHz, standardize.Scale, Math.Max(0, _modeOutput));
        _splicing = Splicing.IsWanted(data, settings) ? Splicing.For(data, standardize.Scale) : null;
        _blending = HasModes || data.Loop is [] ? null : new StrideBlending(data.Runs);
        _blendedShare = settings.Number("blended_share");
        _lagging = _blending is null ? null : Lagging.For(data, augmentation * settings.Number("lag_ms"));
        var sizes = new Augmentations.Sizes(
            settings.Number("gain_sd"),
            settings.Number("offset_sd"),
            settings.Number("rotation_deg")
        );
        _augmentations = new Augmentations(data, standardize, sizes.Times(augmentation));
        var slowSizes = HasModes ? sizes : sizes with { Gain = ImpairedGains * sizes.Gain };
        _slowAugmentations = new Augmentations(data, standardize, slowSizes.Times(augmentation));
        _pacing = new Pacing(data.Channels, data.TickRateHz);
        _slowShare = augmentation * settings.Number("slow_share");
        if (settings.Number("running_mean_ms") > 0)
        {
            _runningMean = new RunningMeanStage(_channels, settings.Ticks("running_mean_ms", data.TickRateHz));
        }

        Stages = _runningMean is null ? [standardize] : [standardize, _runningMean];
    }

    /// <summary>The stages that do at run time what this does before the network.</summary>
    public Stage[] Stages { get; }

    public int Columns => Stages[^1].OutputSize;

    private bool HasModes => _modeOutput >= 0;

    /// <summary>A crop around a labelled tick; every such tick is as likely as any other.</summary>
    public Crop Draw(Tape tape, SeededRandom random)
    {
        var (run, centre) = _labelled.Draw(random);
        if (
            _splicing is not null
            && random.Chance(SplicedShare)
            && _splicing.Draw(run, CropsInSplicedRun * _cropTicks, random) is { } spliced
        )
        {
            (run, centre) = (spliced, random.Between(0, spliced.Ticks));
        }

        bool slow = random.Chance(_slowShare);
        double speed = slow
            ? random.Between(Math.Min(Pacing.Slowest, _fastestSlow), _fastestSlow)
            : 1 + random.Between(-_speedChange, _speedChange);

        // Crops of a short run would all be the whole of it, and the network would learn them by heart.
        int available = 1 + (int)((run.Ticks - 1) / speed);
        int ticks =
            available > 2 * _cropTicks
                ? _cropTicks
                : Math.Min(_cropTicks, (int)Math.Ceiling(available * random.Between(0.5, 1)));
        double length = (ticks - 1) * speed;
        double start = centre - random.Between(0, length);
        start = Math.Clamp(start, 0, Math.Max(0, run.Ticks - 1 - length));

        var augmentation = (slow ? _slowAugmentations : _augmentations).Draw(random);
        Span<float> raw = stackalloc float[_channels];
        Span<float> augmented = stackalloc float[_channels];
        Span<float> mean = stackalloc float[_channels];
        double kind = random.Uniform();
        bool held = kind is >= FreshStartShare and < FreshStartShare + HeldModeShare;
        long ticksBefore = _runningMean is null || kind < FreshStartShare ? 0 : MeanBefore(run, (int)start, held, raw);
        double prolongingChance = held ? 1 : ProlongingChance;
        double[] positions = _prolonging.Path(run, start, speed, ticks, HasModes ? prolongingChance : 0, random);
        augmentation.Apply(raw, mean);

        var values = tape.Rent(ticks, _channels);
        for (int tick = 0; tick < ticks; tick++)
        {
            run.Interpolate(positions[tick], values.Row(tick));
        }

        if (_blending is not null && random.Chance(_blendedShare))
        {
            _blending.Apply(run, positions, values, random);
        }

        if (_lagging is not null && random.Chance(LaggedShare))
        {
            _lagging.Apply(values, random);
        }

        _pacing.Apply(values, speed, random);
        var input = tape.Rent(ticks, Columns);
        for (int tick = 0; tick < ticks; tick++)
        {
            augmentation.Apply(values.Row(tick), _runningMean is null ? input.Row(tick) : augmented);
            _runningMean?.Step(augmented, input.Row(tick), mean, ticksBefore + tick);
        }

        return new Crop(input, run, positions, speed);
    }

    // Finds the running mean as it stands at the start of a crop, and returns how many ticks it stands for.
    private int MeanBefore(TickRun run, int start, bool held, Span<float> mean)
    {
        int timeConstant = _runningMean!.TimeConstantTicks;
        int[] labels = run.LabelsOf(Math.Max(0, _modeOutput)).Known;
        int label = labels[start];
        int count = 0;
        int end = held ? Math.Min(run.Ticks, start + timeConstant) : start;
        for (int tick = Math.Max(0, start - (3 * timeConstant)); tick < end; tick++)
        {
            if (held && labels[tick] != label)
            {
                continue;
            }

            float share = 1f / Math.Min(++count, timeConstant);
            var values = run.Values.AsSpan(tick * _channels, _channels);
            for (int channel = 0; channel < mean.Length; channel++)
            {
                mean[channel] += share * (values[channel] - mean[channel]);
            }
        }

        return held ? timeConstant : count;
    }
}
