using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats;

namespace Locomode.Data.Grouping;

/// <summary>An open file's tables: the one of a text, or one for each trial among its arrays.</summary>
internal sealed class FileTables : IDisposable
{
    // Smaller arrays than this share of the samples are listed by inspect, and no more.
    private const double WorthWarning = 0.05;

    private readonly FileContents _contents;
    private readonly Trial[] _trials = [];
    private readonly TrialTable? _maker;
    private readonly List<ReadWarning> _warnings = [];

    public FileTables(string path, ReadPlan plan)
    {
        _contents = FormatCatalogue.Open(path, plan.Choices.FormatChoices);
        if (_contents.Table is not null)
        {
            return;
        }

        try
        {
            _contents = _contents with { Arrays = MatrixClocks.Apply(StatedNames.Apply(_contents.Arrays, plan)) };
            var details = new Details(_contents.Arrays);
            _trials = FindTrials(path, details, plan);
            _maker = new TrialTable(path, details, plan);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>For a table that was made of several files.</summary>
    public FileTables(FileContents joined) => _contents = joined;

    /// <summary>The name of each trial; a single empty one if the file is one recording.</summary>
    public string[] Trials => _maker is null || _trials.Length == 1 ? [""] : [.. _trials.Select(trial => trial.Name)];

    public IReadOnlyList<(double TimeS, string Name)> Events => _contents.Events;

    /// <summary>The arrays that play no part.</summary>
    public string[] Unread { get; private set; } = [];

    public Table Table(int trial)
    {
        var table = _contents.Table ?? _maker!.Of(_trials[trial]);
        table.Layout = table.Layout with { Warnings = [.. trial == 0 ? _warnings : [], .. table.Layout.Warnings] };
        return table;
    }

    public void Dispose() => _contents.Dispose();

    // A pattern takes an array or a whole group, by its name or by any stretch of its path; after a /, from the top.
    private static bool IsChosen(NamedArray array, string pattern) =>
        Enumerable
            .Range(0, pattern.StartsWith('/') ? 1 : array.Path.Length)
            .Any(start =>
                Enumerable
                    .Range(start + 1, array.Path.Length - start)
                    .Any(end => Names.Matches(Details.Key(array.Path[start..end]), pattern.Trim('/')))
            );

    private IEnumerable<NamedArray> Chosen(string path, string[]? patterns)
    {
        List<NamedArray> chosen =
        [
            .. patterns is null
                ? _contents.Arrays
                : _contents.Arrays.Where(array => patterns.Any(pattern => IsChosen(array, pattern))),
        ];
        if (patterns?.FirstOrDefault(pattern => !chosen.Exists(array => IsChosen(array, pattern))) is string lacking)
        {
            var names = _contents.Arrays.SelectMany(array => array.Path).Distinct();
            string problem = $"it has no variable '{lacking}'. {Names.Suggest(lacking, names)}";
            throw chosen.Count == 0
                ? new NotARecordingException(path, problem)
                : new InputException($"{path}: {problem}");
        }

        return chosen;
    }

    private Trial[] FindTrials(string path, Details details, ReadPlan plan)
    {
        var blocks = new BlockFinder(path, details, plan);
        var finder = new TrialFinder(path, plan.Choices);
        var trials = finder.Find(blocks.Find(Chosen(path, plan.Choices.Variables)));
        if (trials.Length == 0)
        {
            string others = blocks.Unread.Count == 0 ? "" : $" that can be read, only {Names.List(blocks.Unread, 4)}";
            throw new NotARecordingException(
                path,
                $"it holds no arrays of samples{others}. Save the samples as vectors, matrices or a table."
            );
        }

        var onRequest = trials
            .SelectMany(trial => trial.Blocks)
            .Where(block => block.IsOnRequest && plan.Choices.Channels is null);
        Unread =
        [
            .. blocks.Unread,
            .. onRequest.Select(block => $"{block.Summary}, unless --channels names them"),
            .. finder.Unplaced.Concat(finder.Minor).Select(block => block.Summary),
        ];
        var sizeable = finder.Unplaced.FindAll(block =>
            block.Values > WorthWarning * trials.Sum(trial => trial.Main.Values)
        );
        if (sizeable.Count > 0)
        {
            string summaries = Names.List(sizeable.Select(block => block.Summary), 4);
            string problem = $"passed over, having no place in time beside the rest: {summaries}; --variables chooses";
            _warnings.Add(new(problem, WarningCause.UnplacedArrays));
        }

        if (finder.Guessed.Count > 0)
        {
            string groups = Names.List(finder.Guessed.Distinct(), 4);
            _warnings.Add(new($"{groups} are taken as trials; if they ran together, give --groups sensors"));
        }

        return trials;
    }
}
