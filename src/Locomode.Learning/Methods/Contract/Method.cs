using Locomode.Learning.Examples;

namespace Locomode.Learning.Methods.Contract;

/// <summary>
/// A recipe that turns ticks with labels into stages. Everything around that is shared by all methods.
/// </summary>
internal abstract class Method
{
    public abstract string Name { get; }

    /// <summary>One line for the listing, with the work it comes from.</summary>
    public abstract string Summary { get; }

    /// <summary>The method's own settings, then those that every method has.</summary>
    public IEnumerable<Setting> AllSettings =>
        [
            .. OwnSettings,
            Setting.Number("rate_hz", 0, 0, 2000, "the model clock; 0 takes a whole fraction of the recordings' rate"),
            Setting.Switch("smoothing", SmoothsByDefault, "filter the scores through the learned changes of label"),
            Setting.Switch("calibrate", true, "fit the confidence on people held out of a shorter second training"),
            Setting.Number("unsure_below", 0.6, 0, 1, "a lower confidence has the status unsure"),
            Setting.Columns("envelope", "the channels of raw EMG, which get an envelope; auto goes by the signal"),
            Setting.Switch("watch", true, "learn to tell unfamiliar input, stillness, and how the sensors are worn"),
            Setting.Whole("watch_steps", 2400, 1, 100_000, "training steps of the watch; fewer on under 15 minutes"),
        ];

    protected abstract IEnumerable<Setting> OwnSettings { get; }

    /// <summary>Most papers take each window's answer as it comes, so their methods do too.</summary>
    protected virtual bool SmoothsByDefault => false;

    public bool Has(string key) => AllSettings.Any(setting => setting.Key == key);

    /// <summary>The defaults that follow from the other settings' values, in place of the usual ones.</summary>
    public virtual IEnumerable<(string Key, string Value)> Presets(IReadOnlyDictionary<string, string> values) => [];

    /// <summary>The rate that the model clock should be near.</summary>
    public virtual double UsualRateHz(bool phases) => 100;

    public abstract MethodResult Fit(TrainingSet data, Settings settings, TrainingRun run);
}
