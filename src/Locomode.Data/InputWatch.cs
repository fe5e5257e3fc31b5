using Locomode.Guarding;

namespace Locomode.Data;

/// <summary>Follows the samples given to a model, in constant memory, to tell the user afterwards what was amiss.</summary>
internal sealed class InputWatch(Model model)
{
    private readonly Dictionary<Fault, long> _faults = [];
    private readonly Moments[] _moments = new Moments[model.Channels.Count];
    private long _samples;

    public static string Describe(Fault fault, Model model) => fault.Kind switch
    {
        FaultKind.Gap => "a gap or jump in time",
        FaultKind.Missing => $"'{model.Channels[fault.Channel]}' missing",
        FaultKind.OutOfRange => $"'{model.Channels[fault.Channel]}' far out of range",
        FaultKind.Stuck => $"'{model.Channels[fault.Channel]}' stuck or clipped",
        FaultKind.Frozen => "all channels frozen",
        _ => "no usable sample",
    };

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
            var causes = _faults.OrderByDescending(fault => fault.Value).Select(fault => Describe(fault.Key, model));
            yield return $"{_faults.Values.Sum()} of {_samples} decisions are faults: {Names.List(causes, 3)}";
        }
    }
}
