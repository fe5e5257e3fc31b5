using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Decoding;
using Locomode.Learning.Analysis.Cycles;
using Locomode.Learning.Examples;
using Locomode.Learning.Experiments.Splits;
using Locomode.Learning.Fitting.Personalizing;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;

namespace Locomode.Learning.Experiments;

/// <summary>
/// An experiment's file. Reading it checks every key and value, so nothing fails for a slip an hour in.
/// </summary>
internal sealed class Experiment
{
    public const string General = "general";

    private const int MostCombinations = 100_000;

    private readonly Dictionary<string, YamlValue> _fields;
    private readonly Job[] _combinations;

    /// <param name="path">The YAML file.</param>
    /// <param name="overrides">Settings that take the place of the file's.</param>
    public Experiment(string path, IReadOnlyList<KeyValuePair<string, string>> overrides)
    {
        Path = path;
        var root = YamlValue.Load(path);
        _fields = root.Fields(
            "data",
            "method",
            "split",
            "folds",
            "seed",
            "set",
            "rules",
            "label",
            "cycle",
            "find_cycle",
            "cycle_zero",
            "targets",
            "time",
            "rate",
            "variables",
            "names",
            "groups",
            "channels",
            "sensors",
            "personalize",
            "scores",
            "sbatch"
        );
        Data = [.. (Field("data") ?? throw root.Error("an experiment needs 'data'.")).Texts.Select(Beside)];
        Protocol = Field("split") is { } split ? split.Checked(Protocol.Find) : Protocol.Subject;
        Folds = Field("folds")?.Whole(2);
        RulesPath = Field("rules") is { } rules ? Beside(rules.Text) : null;
        Rules = RulesPath is null ? Rules.None : Rules.Load(RulesPath);
        Reading = new ReadChoices
        {
            Outputs = OutputChoice.From(Field("label"), Field("cycle"), Field("targets")),
            TimeColumn = Field("time")?.Text,
            RateHz = Field("rate")?.Positive,
            Variables = Field("variables")?.FilledTexts,
            ColumnNames = Field("names")?.FilledTexts,
            Groups = Field("groups")?.OneOf(ReadChoices.Trials, ReadChoices.Sensors),
        };
        FindsCycle = Field("find_cycle")?.OneOf("true", "false") == "true";
        Reading = FindsCycle ? Field("find_cycle")!.Checked(_ => FoundCycle.MakeRoom(Reading)) : Reading;
        CycleZero = Field("cycle_zero")
            ?.Checked(text =>
                FindsCycle ? CycleZero.Parse(text) : throw new UsageException("cycle_zero needs 'find_cycle: true'.")
            );
        Channels = new ChannelSweep(Field("channels"), Field("sensors"));
        var forecast = Reading.Outputs.Select(output => Forecast.Parse(output.Name)?.Column).OfType<string>();
        if (forecast.Where(Channels.NamesInFull).Distinct().ToArray() is [_, ..] named)
        {
            Reading = Reading with { Channels = [.. named, "*"] };
        }

        Sbatch = Field("sbatch")?.Texts ?? [];
        Scores = [.. (Field("scores")?.Items ?? []).SelectMany(score => score.Checked(FurtherScores)).Distinct()];
        Method[] methods =
        [
            .. Sweep(Field("method"), method => method.Checked(MethodCatalogue.Find), MethodCatalogue.Default),
        ];
        var sets = Sets(methods, overrides);
        _combinations =
        [
            .. from method in methods
            from set in Product([.. sets.Where(setting => method.Has(setting.Key))])
            from job in Personalized(
                method,
                new Job
                {
                    Method = method.Name,
                    Set = set,
                    Channels = [],
                }
            )
            from seed in Sweep(Field("seed"), seed => seed.Whole(0), 1)
            select job with
            {
                Seed = seed,
            },
        ];
        if (
            Field("sensors") is { } sensors
            && (_combinations.DistinctBy(job => job with { Seed = 0 }).Count() > 1 || Field("channels") is not null)
        )
        {
            throw sensors.Error("sensors are ranked for one setting at a time. Sweep only the seed beside them.");
        }
    }

    public string Path { get; }

    public string[] Data { get; }

    public Protocol Protocol { get; }

    public int? Folds { get; }

    public string? RulesPath { get; }

    public Rules Rules { get; }

    public ReadChoices Reading { get; }

    /// <summary>Whether the cycle is found, once and from all channels, so that every job has the same truth.</summary>
    public bool FindsCycle { get; }

    public CycleZero? CycleZero { get; }

    public ChannelSweep Channels { get; }

    public string[] Sbatch { get; }

    /// <summary>The scores that are wanted in the results after the usual ones.</summary>
    public string[] Scores { get; }

    /// <summary>Every combination with each of these sets of channels; the folds are still to be filled in.</summary>
    public IEnumerable<Job> Combinations(IEnumerable<(string Name, string[] Channels)> sets) =>
        sets.SelectMany(set =>
            _combinations.Select(job => job with { ChannelSet = set.Name, Channels = set.Channels })
        );

    // A name stands for the score of that name, or for all those under it.
    private static string[] FurtherScores(string name)
    {
        var scores = new Scores(new Tally { Transitions = new() });
        string[] keys = [.. scores.Figures.Concat(scores.TransitionFigures).Select(figure => figure.Key)];
        string[] named = [.. keys.Where(key => key == name || key.StartsWith($"{name}.", StringComparison.Ordinal))];
        return named.Length > 0
            ? named
            : throw new UsageException($"There is no score '{name}'. {Names.Suggest(name, keys)}");
    }

    private static IEnumerable<T> Sweep<T>(YamlValue? values, Func<YamlValue, T> read, T usual) =>
        values switch
        {
            null => [usual],
            { Items: [] } => throw values.Error("there is no value here to use."),
            _ => [.. values.Items.Select(read).Distinct()],
        };

    private static IEnumerable<SortedDictionary<string, string>> Product(KeyValuePair<string, string[]>[] settings) =>
        settings.Length == 0
            ? [new(StringComparer.Ordinal)]
            : Product(settings[..^1])
                .SelectMany(set =>
                    settings[^1]
                        .Value.Select(value => new SortedDictionary<string, string>(set, StringComparer.Ordinal)
                        {
                            [settings[^1].Key] = value,
                        })
                );

    private YamlValue? Field(string key) => _fields.GetValueOrDefault(key);

    private string Beside(string path) => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", path);

    private Dictionary<string, string[]> Sets(Method[] methods, IReadOnlyList<KeyValuePair<string, string>> overrides)
    {
        Dictionary<string, string[]> sets = [];
        foreach (var (key, values) in Field("set")?.Pairs ?? [])
        {
            sets[key.Text] = [.. Sweep(values, value => value.Checked(text => Spelled(key.Text, text)), "")];
        }

        overrides.ToList().ForEach(pair => sets[pair.Key] = [Spelled(pair.Key, pair.Value)]);
        return sets.Values.Aggregate(1.0, (count, values) => count * values.Length) <= MostCombinations
            ? sets
            : throw Field("set")!.Error($"these make over {MostCombinations} combinations.");

        string Spelled(string key, string text) =>
            Settings.For(methods, [new(key, text)]).First(one => one.Method.Has(key)).Values[key];
    }

    private IEnumerable<Job> Personalized(Method method, Job job)
    {
        if (Field("personalize") is not { } personalize)
        {
            return [job];
        }

        var fields =
            Protocol == Protocol.Subject
                ? personalize.Fields("strategy", "seconds", "source_seconds")
                : throw personalize.Error("personalising needs people left out, so it needs 'split: subject'.");
        var strategies = Sweep(
            fields.GetValueOrDefault("strategy"),
            value => value.Checked(Usable),
            Strategy.For(method, true)[0].Name
        );
        var amounts = Sweep(fields.GetValueOrDefault("seconds"), value => value.Positive, 30);
        var sources = Sweep(
            fields.GetValueOrDefault("source_seconds"),
            value => (double?)(value.Text == "0" ? 0 : value.Positive),
            null
        );

        // A choice that a strategy ignores would only run the same job again.
        return (
            from strategy in strategies
            from seconds in amounts
            from sourceS in sources
            select job with
            {
                Strategy = strategy,
                WearerS = strategy == General ? null : seconds,
                SourceS = strategy == General || strategy == Strategy.Own.Name ? null : sourceS,
            }
        ).Distinct();

        string Usable(string name)
        {
            var strategy = name == General ? null : Strategy.Find(name);
            strategy?.Check(method, hasSource: true);
            return strategy?.Name ?? General;
        }
    }
}
