using Locomode.Data.Choices;
using Locomode.Data.Mending;
using Locomode.Mending;

namespace Locomode.Live.Deciding;

/// <summary>
/// Several models on one stream of samples, each with its own recogniser and its own choice of channels.
/// </summary>
internal sealed class Ensemble
{
    private readonly Recognizer[] _recognizers;
    private readonly float[][] _samples;
    private readonly FullDecision[] _decisions;
    private readonly Action<int, string> _warn;
    private int[][] _sources = [];
    private Mender[] _menders = [];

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
        _warn = (model, text) => warn(models.Count > 1 ? $"{Names[model]}: {text}" : text);
        Expect(Channels, MendsMade.None);
    }

    public Model[] Models { get; }

    public string[] Names { get; }

    /// <summary>The first model's channels, then those that each further one adds.</summary>
    public string[] Channels { get; }

    public IReadOnlyList<Recognizer> Recognizers => _recognizers;

    public LiveDiagnosis[] Diagnoses { get; }

    /// <summary>What the samples have had when they come. Each model's remaining mends are made here.</summary>
    public MendsMade Mended { get; private set; } = MendsMade.None;

    public ReadOptions ForReading(ReadOptions options) =>
        options with
        {
            Needs = options.Needs with
            {
                Model = null,
                Channels = Channels.Length > 0 ? Channels : null,
                IgnoreLabels = true,
            },
        };

    /// <summary>
    /// Says which channels the samples will have, if not just <see cref="Channels"/>, and what mends.
    /// </summary>
    public void Expect(string[] channels, MendsMade mended)
    {
        Mended = mended.Of(channels);
        _sources =
        [
            .. Models.Select(model =>
                model.Channels.Select(channel => Data.Names.IndexOf(channels, channel)).ToArray()
            ),
        ];
        var remaining = Array.ConvertAll(Models, model => new RemainingMends(model, mended));
        _menders = [.. remaining.Zip(Models, (one, model) => new Mender(one.Mends, model.Parts.Channels))];
        foreach (var (model, one) in remaining.Index())
        {
            Array.ForEach(one.Warnings, warning => _warn(model, warning));
        }
    }

    public ReadOnlySpan<FullDecision> Step(double timeS, ReadOnlySpan<float> values)
    {
        for (int model = 0; model < _recognizers.Length; model++)
        {
            for (int channel = 0; channel < _samples[model].Length; channel++)
            {
                _samples[model][channel] = values[_sources[model][channel]];
            }

            _menders[model].Mended(_samples[model]).CopyTo(_samples[model]);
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
