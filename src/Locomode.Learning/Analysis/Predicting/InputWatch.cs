using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Guarding;

namespace Locomode.Learning.Analysis.Predicting;

/// <summary>Follows the samples given to a model, in constant memory, to tell the user what was amiss.</summary>
internal sealed class InputWatch(Model model)
{
    // A stumble or a turn on the spot is unfamiliar for a moment, and needs no word.
    public const double TellingShare = 0.05;
    private const double TellingS = 2;

    // Samples are kept from each unfamiliar one until this long after it, up to the most that finding a cause needs.
    private const double LingerS = 2;
    private const double MostKeptS = 40;
    private const int MostKeptValues = 4_000_000;

    private readonly Dictionary<Fault, long> _faults = [];
    private readonly List<double> _keptTimesS = [];
    private readonly List<float> _keptValues = [];
    private long _samples;
    private long _unfamiliar;
    private long _lingering;
    private double _lastS = double.NaN;
    private double _spanS;
    private long _steps;

    /// <summary>How much unfamiliar input is kept.</summary>
    public double KeptS => _keptTimesS.Count / RateHz;

    public double FaultShare => (double)_faults.Values.Sum() / Math.Max(1, _samples);

    public double UnfamiliarShare => (double)_unfamiliar / Math.Max(1, _samples);

    public string FaultCauses =>
        Names.List(_faults.OrderByDescending(one => one.Value).Select(one => one.Key.Describe(model.Channels)), 3);

    /// <summary>Whether the model is from a release, or a training, that gave it no watch.</summary>
    public bool HasNoWatch => model.Parts.Detectors is [];

    public bool IsOftenUnfamiliar => UnfamiliarShare >= TellingShare && _unfamiliar >= RateHz / 2;

    private double RateHz => _spanS > model.Parts.Guard.GapS ? _steps / _spanS : model.SampleRateHz;

    public void See(double timeS, ReadOnlySpan<float> sample, DecisionReason reason, Fault fault)
    {
        if (fault.Kind == FaultKind.None && Math.Abs(timeS - _lastS) <= model.Parts.Guard.GapS)
        {
            _spanS += timeS - _lastS;
            _steps++;
        }

        _lastS = timeS;
        _samples++;
        _unfamiliar += reason == DecisionReason.Unfamiliar ? 1 : 0;
        if (fault.Kind != FaultKind.None)
        {
            _faults[fault] = _faults.GetValueOrDefault(fault) + 1;
        }

        // A model with no watch finds nothing unfamiliar, so its input is looked at whatever it says.
        bool unfamiliar = reason is DecisionReason.Unfamiliar or DecisionReason.OutOfRange || HasNoWatch;
        _lingering = unfamiliar ? (long)(LingerS * RateHz) : _lingering - 1;
        if (_lingering > 0 && KeptS < MostKeptS && _keptValues.Count < MostKeptValues)
        {
            _keptTimesS.Add(timeS);
            _keptValues.AddRange(sample);
        }
    }

    /// <summary>A copy of the unfamiliar samples.</summary>
    public Recording Kept() =>
        new()
        {
            Name = "",
            Subject = "",
            Channels = model.Parts.Channels,
            TimesS = [.. _keptTimesS],
            Values = [.. _keptValues],
            Labels = new string?[_keptTimesS.Count],
            RateHz = model.SampleRateHz,
        };

    public void ForgetKept()
    {
        _keptTimesS.Clear();
        _keptValues.Clear();
    }

    /// <summary>The likely cause of unfamiliar input, or of much that is out of range; null if there is none.</summary>
    public string? Cause()
    {
        if (IsOftenUnfamiliar)
        {
            return LikelyCause.InRate(model, RateHz) ?? LikelyCause.Of(model, Kept());
        }

        long outOfRange = _faults.Where(one => one.Key.Kind == FaultKind.OutOfRange).Sum(one => one.Value);
        bool suspect = outOfRange >= TellingShare * _samples || HasNoWatch;
        return suspect && KeptS >= TellingS ? LikelyCause.InSetUp(model, Kept()) : null;
    }

    public IEnumerable<string> Warnings()
    {
        if (_faults.Count > 0)
        {
            yield return $"{_faults.Values.Sum()} of {_samples} decisions are faults: {FaultCauses}";
        }

        if (Cause() is string cause)
        {
            yield return IsOftenUnfamiliar
                ? $"{_unfamiliar} of {_samples} samples are unfamiliar to the model: {cause}"
                : $"unlike the model's training data, {cause}";
        }
    }
}
