using System.Text.Json.Nodes;
using Locomode.Decoding;
using Locomode.Export;
using Locomode.Storage;

namespace Locomode.Cli.Embedding;

/// <summary>A <see cref="Recognizer"/> that takes and gives plain numbers, for a caller in another language.</summary>
internal sealed class EmbeddedRecognizer
{
    private const int FixedAnswers = 7;
    private const double CompilingRunS = 3;

    private readonly Recognizer _recognizer;
    private readonly Dictionary<string, int> _transitions;
    private readonly float[] _sample;
    private readonly int[] _cells;

    public EmbeddedRecognizer(Model model)
    {
        _recognizer = new Recognizer(model);
        _transitions = model.Transitions.Index().ToDictionary(one => one.Item, one => one.Index);
        _sample = new float[model.Channels.Count];
        _cells = [.. new[] { Extras.None, Extras.Bands, Extras.Probabilities }.SelectMany(model.Parts.Outputs.CellsOf)];
        Answers = FixedAnswers + _cells.Length;
        CompileByRunning();
    }

    /// <summary>How many numbers a step writes.</summary>
    public int Answers { get; }

    /// <summary>The names that the numbers stand for.</summary>
    public JsonObject Description()
    {
        var model = _recognizer.Model;
        var outputs = model.Outputs.Select(
            (name, at) => KeyValuePair.Create(name, (JsonNode?)JsonText.Array(model.LabelsOf(at)))
        );
        return new JsonObject
        {
            ["channels"] = JsonText.Array(model.Channels),
            ["labels"] = JsonText.Array(model.Labels),
            ["transitions"] = JsonText.Array(model.Transitions),
            ["outputs"] = new JsonObject(outputs),
            ["targets"] = JsonText.Array(model.Targets),
            ["statuses"] = JsonText.Array(DecisionNames.Statuses),
            ["reasons"] = JsonText.Array(DecisionNames.Reasons),
            ["sample_rate_hz"] = model.SampleRateHz,
            ["answers"] = Answers,
        };
    }

    public void Reset() => _recognizer.Reset();

    /// <summary>
    /// Answers with the label, confidence, status, reason, cycle, stride rate and
    /// transition (-1 for none), then a label
    /// and a confidence for each further output, each target, the ends of each band, and the probabilities.
    /// </summary>
    public void Step(double timeS, ReadOnlySpan<double> sample, Span<double> answers)
    {
        var values = sample.Length == _sample.Length ? _sample.AsSpan() : [];
        for (int channel = 0; channel < values.Length; channel++)
        {
            values[channel] = (float)sample[channel];
        }

        var decision = _recognizer.Step(timeS, values);
        answers[0] = decision.LabelIndex;
        answers[1] = decision.Confidence;
        answers[2] = (int)decision.Status;
        answers[3] = (int)decision.Reason;
        answers[4] = decision.Cycle;
        answers[5] = decision.StrideRateHz;
        answers[6] = decision.Transition is null ? -1 : _transitions[decision.Transition];
        float[] cells = _recognizer.With(decision).Cells;
        for (int index = 0; index < _cells.Length; index++)
        {
            answers[FixedAnswers + index] = cells[_cells[index]];
        }
    }

    // Code is compiled when it first runs, which must not be in the middle of a control loop.
    private void CompileByRunning()
    {
        var model = _recognizer.Model;
        var sensor = new SimulatedSensor(model);
        double[] answers = new double[Answers];
        for (int row = 0; row < CompilingRunS * model.SampleRateHz; row++)
        {
            Step(row / model.SampleRateHz, sensor.Sample(row), answers);
        }

        Step(double.NaN, [], answers);
        Reset();
    }
}
