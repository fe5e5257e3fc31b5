using Locomode.Data.Choices;

namespace Locomode.Live.Deciding;

/// <summary>
/// Several models on one stream of samples, each with its own recogniser and its own choice of channels.
/// </summary>
internal sealed class Ensemble
{
    private readonly Recognizer[] _recognizers;
    private readonly float[][] _samples;
    private readonly FullDecision[] _decisions;
    private int[][] _sources = [];

    /// <param name="models">The models, each with the path of its file, from which it takes its name.</param>
    /// <param name="warn">Told what is amiss with the samples, on any thread.</param>
    public Ensemble(IReadOnlyList<(string Path, Model Model)> models, Action<string> warn)
    {
        string[] stems = [.. models.Select(one => Path.GetFileNameWithoutExtension(one.Path))];
        Names =
        [
            .. stems.Select(
                (stem, index) => stem == "time" || stems.Count(other => other == stem) > 1 ? $"{stem}{index + 1}" : stem
            ),
        ];
        Models = [.. models.Select(one => one.Model)];
        Channels = [.. Models.SelectMany(model => model.Channels).Distinct(Data.Names.Comparer)];
        _recognizers = [.. Models.Select(model => Recognizer.ForMendedValues(model))];
        Diagnoses =
        [
            .. _recognizers.Zip(Names, (one, name) =>
                new LiveDiagnosis(one, text => warn(models.Count > 1 ? $"{name}: {text}" : text))
            ),
        ];
        _samples = [.. Models.Select(model => new float[model.Channels.Count])];
        _decisions = new FullDecision[Models.Length];
        Expect(Channels);
    }

    public Model[] Models { get; }

    public string[] Names { get; }

    /// <summary>The first model's channels, then those that each further one adds.</summary>
    public string[] Channels { get; }

    public IReadOnlyList<Recognizer> Recognizers => _recognizers;

    public LiveDiagnosis[] Diagnoses { get; }

    public ReadOptions ForReading(ReadOptions options) =>
        options with
        {
            Needs = options.Needs with { Channels = Channels.Length > 0 ? Channels : null, IgnoreLabels = true },
        };

    /// <summary>Says which channels the samples will have, if not just <see cref="Channels"/>.</summary>
    public void Expect(string[] channels) =>
        _sources = [
            .. Models.Select(model =>
                model.Channels.Select(channel => Data.Names.IndexOf(channels, channel)).ToArray()
            ),
        ];

    public ReadOnlySpan<FullDecision> Step(double timeS, ReadOnlySpan<float> values)
    {
        for (int model = 0; model < _recognizers.Length; model++)
        {
            for (int channel = 0; channel < _samples[model].Length; channel++)
            {
                _samples[model][channel] = values[_sources[model][channel]];
            }

            var decision = _recognizers[model].Step(timeS, _samples[model]);
            _decisions[model] = _recognizers[model].With(decision);
            Diagnoses[model].See(timeS, _samples[model], decision.Reason);
        }

        return _decisions;
    }

    /// <summary>Says what was amiss with the whole stream.</summary>
    public void Finish() => Array.ForEach(Diagnoses, diagnosis => diagnosis.Finish());

    /// <summary>The decisions for a sample that never came.</summary>
    public ReadOnlySpan<FullDecision> Silence()
    {
        for (int model = 0; model < _recognizers.Length; model++)
        {
            _decisions[model] = _recognizers[model].With(_recognizers[model].Step(double.NaN, []));
        }

        return _decisions;
    }
}
