using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Stages;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>A method that trains networks on windows until a validation loss stalls.</summary>
internal abstract class WindowNetworkMethod : Method
{
    private Func<TrainingSet, IEnumerable<TickRun>> _validation = _ => [];

    protected static Setting[] RunningMeanSettings =>
        [
            Setting.Number("running_mean_ms", 10_000, 0, 600_000, "time constant of the running mean; 0 for none"),
            Setting.Switch("keep_level", true, "give each channel as it is, beside itself less its running mean"),
        ];

    /// <summary>The same method, stopping on these ticks instead of on episodes that it sets aside.</summary>
    public WindowNetworkMethod StoppingOn(Func<TrainingSet, IEnumerable<TickRun>> validation)
    {
        var copy = (WindowNetworkMethod)MemberwiseClone();
        copy._validation = validation;
        return copy;
    }

    protected static Stage[] RunningMean(TrainingSet data, Settings settings)
    {
        int ticks = settings.Number("running_mean_ms") > 0 ? settings.Ticks("running_mean_ms", data.TickRateHz) : 0;
        return Conditioning.LessRunningMean(data.Channels.Length, ticks, settings.IsOn("keep_level"));
    }

    protected Windows WindowsOf(TrainingSet data, IEnumerable<Stage> conditioning, WindowStage window, TrainingRun run)
    {
        TickRun[] runs = [.. data.Runs, .. _validation(data)];
        return new Windows(runs.Through(conditioning, run), window) { FirstValidationRun = data.Runs.Length };
    }
}
