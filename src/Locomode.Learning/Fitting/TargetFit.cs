using System.Text.RegularExpressions;
using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Stages;

namespace Locomode.Learning.Fitting;

/// <summary>
/// All of a target but what the network learns: its size, how it goes with the pace, and its band's scale.
/// </summary>
internal static partial class TargetFit
{
    // Errors that fall off exponentially lie within this many of their mean size nine times in ten.
    private const float UnscaledBand = 2.3f;

    // Fewer held-out samples than this say too little of where nine in ten lie.
    private const int LeastScalingSamples = 100;

    public static NumberOutput From(IReadOnlyList<Recording> recordings, int index, Settings settings)
    {
        var column = recordings[0].Targets[index];
        var moments = Moments.Of(
            recordings.SelectMany(one => one.Targets[index].Values.Where((_, row) => one.IsIncluded(row)))
        );
        if (!(moments.Deviation > 1e-6 * Math.Abs(moments.Mean)))
        {
            string why = moments.Count == 0 ? "has no numbers" : "never changes";
            throw new InputException(
                $"The target '{column.Name}' {why} in the training recordings, so there is nothing to learn."
            );
        }

        string source = column.Forecast?.Column ?? column.Name;
        return new(
            column.Name,
            (float)moments.Mean,
            (float)moments.Deviation,
            SpeedPower(column.Name, source, settings)
        )
        {
            HorizonMs = column.Forecast?.HorizonMs ?? 0,
            Channel = column.Forecast is null ? -1 : Names.IndexOf(recordings[0].Channels, source),
            BandScale = UnscaledBand,
        };
    }

    /// <summary>
    /// A forecast of a channel as that channel's change, which is smaller to learn and true under any offset. That
    /// needs the ticks to hold the channel as it was recorded.
    /// </summary>
    public static NumberOutput AsChange(NumberOutput target, IEnumerable<Recording> recordings, Stage[] preparation)
    {
        if (target.Channel < 0 || preparation.Any(stage => Changes(stage, target.Channel)))
        {
            return target;
        }

        var changes = Moments.Of(
            recordings.SelectMany(one =>
                one.TruthOf(target)
                    .Select((later, row) => one.IsIncluded(row) ? later - one.Sample(row)[target.Channel] : float.NaN)
            )
        );
        return changes.Deviation > 0 ? target with { ChangeDeviation = (float)changes.Deviation } : target;
    }

    /// <summary>The target with a band that would have held its share of these people's samples.</summary>
    /// <param name="target">The target.</param>
    /// <param name="heldOut">The decisions of a model of it that never saw them.</param>
    public static NumberOutput WithScaledBand(NumberOutput target, IEnumerable<Playback> heldOut)
    {
        double[] needed = [.. heldOut.SelectMany(playback => NeededScales(playback, target.Name))];
        return needed.Length >= LeastScalingSamples && Quantile.Of(needed, NumberOutput.BandShare) is > 0 and var scale
            ? target with
            {
                BandScale = (float)Math.Min(scale, 1000),
                IsBandScaled = true,
            }
            : target;
    }

    /// <summary>Refuses a setting that names no target.</summary>
    public static void CheckNamed(Settings settings, Recording first)
    {
        var given = first.Targets.SelectMany(target => new[] { target.Name, target.Forecast?.Column }).OfType<string>();
        string[] names = [.. given.SelectMany(name => new[] { name, $"1/{name}" })];
        var chosen = settings.Method is IMultiOutput ? settings.Columns("scales_with_speed") : null;
        if (chosen?.FirstOrDefault(pattern => !names.Any(name => Names.Matches(name, pattern))) is string unknown)
        {
            throw new UsageException(
                $"scales_with_speed names '{unknown}', which is no --target. {Names.Suggest(unknown, names)}"
            );
        }
    }

    private static IEnumerable<double> NeededScales(Playback playback, string name)
    {
        var target = playback.Outputs.Targets.Single(one => one.Name == name);
        float[] truth = playback.Recording.TruthOf(target);
        float[] estimates = playback.ColumnOf(target, 0);
        float[] highs = playback.ColumnOf(target, 2);
        return Enumerable
            .Range(0, truth.Length)
            .Where(row => playback.Recording.IsIncluded(row) && playback.Decisions[row].Status != DecisionStatus.Fault)
            .Select(row =>
                (double)target.BandScale * Math.Abs(truth[row] - estimates[row]) / (highs[row] - estimates[row])
            )
            .Where(double.IsFinite);
    }

    private static bool Changes(Stage stage, int channel) =>
        stage switch
        {
            EnvelopeStage envelope => envelope.Floors[channel] > 0,
            UnwrapStage unwrap => unwrap.Periods[channel] > 0,
            QuaternionSignStage signs => signs.Channels.Contains(channel),
            _ => true,
        };

    private static int SpeedPower(string name, string source, Settings settings)
    {
        if (settings.Columns("scales_with_speed") is { } chosen)
        {
            bool IsChosen(string prefix) =>
                chosen.Any(pattern => Names.Matches(prefix + name, pattern) || Names.Matches(prefix + source, pattern));
            return IsChosen("") ? 1
                : IsChosen("1/") ? -1
                : 0;
        }

        string words = string.Join(' ', Names.Words(source));
        return Rate().IsMatch(words) ? 1
            : Duration().IsMatch(words) ? -1
            : 0;
    }

    [GeneratedRegex(@"\b(\w*speed|\w*velocity|vel|cadence|(stride|step) (rate|frequency))\b")]
    private static partial Regex Rate();

    [GeneratedRegex(@"\b(duration|period|(stride|step|stance|swing) time)\b")]
    private static partial Regex Duration();
}
