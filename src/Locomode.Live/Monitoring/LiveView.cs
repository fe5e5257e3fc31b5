using System.Diagnostics;
using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Decoding;
using Locomode.Guarding;
using Locomode.Live.Deciding;
using Locomode.Live.Monitoring.Logging;

namespace Locomode.Live.Monitoring;

/// <summary>
/// The last few seconds of a stream, with its decisions and the health of each channel, for the page.
/// </summary>
internal sealed class LiveView(Ensemble ensemble)
{
    private const double KeptS = 10;
    private const double ShownPeriodS = 0.019;
    private const double FlatS = 2;

    private readonly Queue<(long Number, double TimeS, float[] Values)> _recent = new();
    private readonly SteadyStatus[] _steady = [.. ensemble.Models.Select(_ => new SteadyStatus())];
    private FullDecision[] _decisions = [];
    private Fault[] _faults = [];
    private long _shown;
    private long _lastSampleAt;
    private double _lastShownS = double.NaN;

    public LabelColours Colours { get; } = ColoursOf(ensemble.Models);

    public void See(double timeS, ReadOnlySpan<float> sample, ReadOnlySpan<FullDecision> decisions)
    {
        lock (_recent)
        {
            _decisions = FullDecision.Copies(decisions);
            _faults = [.. ensemble.Recognizers.Select(recognizer => recognizer.Fault)];
            foreach (var (index, decision) in _decisions.Select(full => full.Main).Index())
            {
                _steady[index].See(timeS, decision, () => Cause(decision, index));
            }

            if (sample.IsEmpty)
            {
                return;
            }

            _lastSampleAt = Stopwatch.GetTimestamp();
            if (!(Math.Abs(timeS - _lastShownS) < ShownPeriodS))
            {
                _lastShownS = timeS;
                _recent.Enqueue((++_shown, timeS, sample.ToArray()));
            }

            while (_recent.Count > KeptS / ShownPeriodS)
            {
                _recent.Dequeue();
            }
        }
    }

    /// <summary>For when the channels change.</summary>
    public void ForgetSamples()
    {
        lock (_recent)
        {
            _recent.Clear();
        }
    }

    /// <summary>The present, with the samples numbered above the last that the page has.</summary>
    public JsonObject Json(string[] channels, long after)
    {
        lock (_recent)
        {
            bool flowing = _lastSampleAt != 0 && Stopwatch.GetElapsedTime(_lastSampleAt).TotalSeconds < 0.5;
            return new JsonObject
            {
                ["flowing"] = flowing,
                ["last"] = _shown,
                ["samples"] = new JsonArray([
                    .. _recent.Where(one => one.Number > after).Select(one => Row(one.TimeS, one.Values)),
                ]),
                ["channels"] = new JsonArray([
                    .. channels.Select(
                        (name, channel) =>
                            new JsonObject { ["name"] = name, ["health"] = flowing ? Health(name, channel) : "silent" }
                    ),
                ]),
                ["decisions"] = new JsonArray([.. _decisions.Select(Describe)]),
            };
        }
    }

    private static LabelColours ColoursOf(Model[] models)
    {
        var colours = new LabelColours();
        Array.ForEach(models, model => colours.Of(model.Labels));
        return colours;
    }

    private static JsonArray Row(double timeS, float[] values) =>
        new([timeS, .. values.Select(value => float.IsFinite(value) ? (JsonNode?)value : null)]);

    private JsonObject Describe(FullDecision full, int index)
    {
        var (decision, model) = (full.Main, ensemble.Models[index]);
        var list = model.Parts.Outputs;
        var outputs = list.Labels.Skip(1).Select(output => Describe(output, full.Cells[list.CellsOf(output)]));
        var numbers = list
            .Targets.Select(target => Number(target.Name, full.Cells[list.CellsOf(target)], target.HasBand))
            .Concat(model.ShowsStrideRate ? [Number("strides a second", [decision.StrideRateHz], hasBand: false)] : []);
        return new JsonObject
        {
            ["model"] = ensemble.Names[index],
            ["label"] = decision.Label,
            ["colour"] = Colours.Of([decision.Label])[0],
            ["confidence"] = decision.Confidence,
            ["status"] = decision.Status.Name(),
            ["reason"] = decision.Reason.Name(),
            ["cause"] = Cause(decision, index),
            ["steady_status"] = _steady[index].Status.Name(),
            ["steady_cause"] = _steady[index].Cause,
            ["cycle"] = model.HasCycle ? decision.Cycle : null,
            ["outputs"] = new JsonArray([.. outputs]),
            ["numbers"] = new JsonArray([.. numbers]),
        };
    }

    private static JsonObject Number(string name, float[] cells, bool hasBand) =>
        new()
        {
            ["name"] = name,
            ["value"] = cells[0],
            ["band"] = hasBand && cells.All(float.IsFinite) ? new JsonArray(cells[1], cells[2]) : null,
        };

    private static JsonObject Describe(LabelOutput output, float[] cells) =>
        new()
        {
            ["name"] = output.Name,
            ["label"] = output.Labels[(int)cells[0]],
            ["confidence"] = cells[1],
        };

    private string? Cause(Decision decision, int index)
    {
        string? likely = ensemble.Diagnoses[index].Cause;
        string fault = _faults[index].Describe(ensemble.Models[index].Channels);
        return decision.Reason switch
        {
            DecisionReason.Unfamiliar => $"unfamiliar input{(likely is null ? "" : $": {likely}")}",
            DecisionReason.Warmup => "too little has been seen yet",
            DecisionReason.Still => "still, with no stride under way",
            DecisionReason.OutOfRange when likely is not null => $"{fault}: {likely}",
            _ => decision.Status == DecisionStatus.Fault ? fault : null,
        };
    }

    private string Health(string name, int channel)
    {
        var blamed = _faults.Where(
            (fault, model) =>
                fault.Channel >= 0 && Names.Comparer.Equals(ensemble.Models[model].Channels[fault.Channel], name)
        );
        float[] lately =
        [
            .. _recent
                .Where(one => Math.Abs(_lastShownS - one.TimeS) < FlatS)
                .Select(one => one.Values.ElementAtOrDefault(channel)),
        ];
        return blamed.FirstOrDefault().Kind switch
        {
            FaultKind.OutOfRange => "out of range",
            FaultKind.Stuck => "stuck",
            _ when !lately.TakeLast(10).Any(float.IsFinite) => "missing",
            _ when lately.Length > 20 && lately.Distinct().Count() == 1 => "flat",
            _ => "ok",
        };
    }
}
