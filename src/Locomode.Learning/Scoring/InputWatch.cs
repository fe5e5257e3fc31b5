using Locomode.Data;
using Locomode.Data.Inspection;
using Locomode.Data.Statistics;
using Locomode.Guarding;

namespace Locomode.Learning.Scoring;

/// <summary>
/// Follows the samples given to a model, in constant memory, to tell the user afterwards what was amiss.
/// </summary>
internal sealed class InputWatch(Model model)
{
    private const double TellingS = 2;

    private readonly Dictionary<Fault, long> _faults = [];
    private readonly Moments[] _moments = new Moments[model.Channels.Count];
    private long _samples;

    public void See(ReadOnlySpan<float> sample, Fault fault)
    {
        _samples++;
        if (fault.Kind != FaultKind.None)
        {
            _faults[fault] = _faults.GetValueOrDefault(fault) + 1;
        }

        for (int channel = 0; channel < sample.Length; channel++)
        {
            _moments[channel].Add(sample[channel]);
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (_faults.Count > 0)
        {
            var causes = _faults
                .OrderByDescending(fault => fault.Value)
                .Select(fault => fault.Key.Describe(model.Channels));
            yield return $"{_faults.Values.Sum()} of {_samples} decisions are faults: {Names.List(causes, 3)}";
        }

        var unlike = model
            .Channels.Index()
            .Where(_ => _samples >= TellingS * model.SampleRateHz)
            .GroupBy(channel => Unlikeness(channel.Index), channel => channel.Item);
        foreach (var channels in unlike.Where(finding => finding.Key is not null))
        {
            yield return $"unlike the model's training data, {Names.List(channels, 6)} {channels.Key}";
        }
    }

    // Training covers all modes and this input perhaps only sitting, so a small channel is suspect only while others move.
    private string? Unlikeness(int channel)
    {
        var limits = model.Parts.Guard;
        var (mean, deviation, own) = (limits.Mean[channel], limits.Deviation[channel], _moments[channel]);
        if (deviation == 0 || !(own.Deviation > 0))
        {
            return null;
        }

        double ratio = own.Size / double.Hypot(mean, deviation);
        bool hasOffset = Math.Abs(mean) > 1.5 * deviation;
        bool othersMove = _moments.Where((other, index) => other.Deviation > 0.7 * limits.Deviation[index]).Count() > 1;
        bool canRest = limits.Rest[channel] != GuardLimits.Never;
        bool allAreSmall = _moments
            .Index()
            .All(other =>
                other.Item.Size < 0.3 * double.Hypot(limits.Mean[other.Index], limits.Deviation[other.Index])
            );
        if (
            ratio > 5
            || (ratio < 0.15 && ((hasOffset && othersMove) || allAreSmall))
            || (ratio < 0.04 && othersMove && !canRest)
        )
        {
            return $"are {Disagreements.Scaled(ratio)}";
        }

        return hasOffset && own.Mean / mean < -0.5 ? "have the opposite sign (worn upside down?)" : null;
    }
}
