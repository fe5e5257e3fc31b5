using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Statistics;

namespace Locomode.Data.Roles;

/// <summary>Which columns of a table are its time, label, subject and channels, and why the others are none.</summary>
internal sealed class ColumnRoles
{
    private readonly string _source;
    private readonly TableLayout _layout;
    private readonly ReadPlan _plan;
    private readonly NumberParser _numbers;
    private readonly ColumnProfile[] _columns;
    private readonly OutputChoice[] _outputs;
    private readonly List<string> _warnings = [];

    public ColumnRoles(TableLayout layout, string source, ReadPlan plan, NumberParser numbers)
    {
        _source = source;
        _layout = layout;
        _plan = plan = plan with { Columns = layout.Names };
        _numbers = numbers;
        _columns = [.. layout.Names.Select((_, column) => new ColumnProfile(layout, column, numbers))];
        Clocks = [.. All.Where(IsClock)];
        Time = ChooseTime();
        Subject = First(All.Where(column => ColumnVocabulary.IsSubject(_columns[column].Name)));
        PacketCounter = First(
            All.Where(column =>
                ColumnVocabulary.IsPacketCounter(_columns[column].Name)
                && _columns[column].IsWhole
                && (_columns[column].Counts || layout.Rows.Length <= 20)
            )
        );
        Sensor = First(All.Where(NamesSensors));
        if (Sensor is int sensor && plan.Needs.Channels is not null)
        {
            throw new InputException(
                $"{source}: its rows are from several sensors, by column '{layout.Names[sensor]}'. Run "
                    + "'locomode convert' first."
            );
        }

        _outputs = plan.Outputs[1..];
        Outputs = new OutputFinder(this, layout, plan, _columns).Find(_warnings.Add);

        // Each role takes its columns out of the running. What is left may be channels.
        var choice = new ChannelChoice(this, layout, source, plan, _columns);
        Channels = choice.Choose(_warnings.Add);
        LeftOut = All.Except(Taken)
            .Except(Channels)
            .Where(column => column != Subject && !IsOutput(column))
            .ToDictionary(
                column => _columns[column].Name,
                column => choice.WhyNoChannel(column) ?? LeftOutReason.NotAskedFor
            );
    }

    public int? Time { get; }

    /// <summary>Every column of stamps, <see cref="Time"/> or not.</summary>
    public int[] Clocks { get; }

    public int? PacketCounter { get; }

    /// <summary>One for each of the plan's outputs.</summary>
    public OutputSource[] Outputs { get; }

    /// <summary>The column of the leading labels.</summary>
    public int? Label => Outputs[0].LabelColumn;

    public int? Subject { get; }

    /// <summary>In a table with a row for each sample of each sensor, the column that says which.</summary>
    public int? Sensor { get; }

    public int[] Channels { get; }

    /// <summary>The reason for each column that plays no part.</summary>
    public Dictionary<string, LeftOutReason> LeftOut { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The columns that have a role which rules out being a channel.</summary>
    public IEnumerable<int> Taken => new[] { Time, Label }.OfType<int>();

    /// <summary>A column that is named like a clock but holds text, for saying so when there is no time.</summary>
    public int? UnreadableClock =>
        First(All.Where(column => _columns[column].IsText && ColumnVocabulary.ClockRank(_columns[column].Name) > 0));

    private IEnumerable<int> All => Enumerable.Range(0, _columns.Length);

    /// <summary>Whether a column was empty in the first rows, so that it may yet turn out to hold notes.</summary>
    public bool IsUnproven(int column) => StartsEmpty(column) && _plan.Needs.Channels is null;

    public bool StartsEmpty(int column) => _columns[column].IsEmpty;

    /// <summary>The column of this name, or else the only one whose name is alike; -1 if there is neither.</summary>
    public int IndexOf(string name) =>
        Names.IndexOf(_layout.Names, name) is >= 0 and var exact ? exact
        : Array.FindIndex(_layout.Aliases, alias => Names.Comparer.Equals(alias, name)) is >= 0 and var aliased
            ? aliased
        : All.Where(column => Names.AreAlike(_layout.Names[column], name)).ToArray() is [var only] ? only
        : -1;

    public int Find(string name, string use) =>
        IndexOf(name) is >= 0 and var column ? column : throw new InputException(NoColumn(name, use));

    public string NoColumn(string name, string use) =>
        $"{_source}: no column '{name}' for {use}. {Names.Suggest(name, _layout.Names)}";

    /// <summary>The column of a name, the axes of a marker or triad, or the candidates that fit a pattern.</summary>
    public int[] Matching(string pattern, IEnumerable<int> candidates)
    {
        if (pattern.Contains('*', StringComparison.Ordinal))
        {
            return [.. candidates.Where(column => _layout.Fits(column, pattern))];
        }

        if (IndexOf(pattern) is >= 0 and var named)
        {
            return [named];
        }

        var axes = "wxyz".Select(axis => Names.IndexOf(_layout.Names, $"{pattern}_{axis}")).ToList();
        return axes[1] < 0 ? [] : [.. axes.Where(column => column >= 0)];
    }

    /// <summary>Whether a column is named as an output. The leading labels have a role of their own.</summary>
    public bool IsOutput(int column) => _outputs.Any(output => IsOf(output, column));

    /// <summary>
    /// Whether it is to be learned as it is on its own row. One that is only forecast can be an input too.
    /// </summary>
    public bool IsPresentOutput(int column) => _outputs.Any(output => output.Forecast is null && IsOf(output, column));

    /// <summary>Where the values of this name, which a column has, are read from on one side of a mirror.</summary>
    public NumberSource SourceOf(string name, int column, Mirror? mirror)
    {
        if (mirror?.Source(name) is not var (other, sign))
        {
            return new NumberSource(name, column);
        }

        return new NumberSource(name, _layout.HasHeader ? Find(other, "the mirrored side") : column, sign < 0);
    }

    private static int? First(IEnumerable<int> columns) => columns.Select(column => (int?)column).FirstOrDefault();

    private bool IsClock(int column)
    {
        var profile = _columns[column];
        return ColumnVocabulary.ClockRank(profile.Name) switch
        {
            _ when column == _layout.Clock || _layout.ClockParts?.Columns.Contains(column) == true => true,
            2 => !profile.IsText,
            1 => profile.CouldRise || profile.IsEmpty || profile.OnlyFalls,
            _ => profile.IsDate || profile.IsUnixTime,
        };
    }

    private bool IsOf(OutputChoice output, int column) =>
        _layout.Fits(column, output.Name) || Names.AreAlike(_layout.Names[column], output.Name);

    private int? ChooseTime()
    {
        if (_plan.Choices.TimeColumn is string name)
        {
            return name == "none" ? null : Find(name, "the time");
        }

        if (_layout.Clock is not null)
        {
            return _layout.Clock;
        }

        if (!_layout.HasHeader && _plan.Needs.Channels is { } wanted)
        {
            return _columns.Count(column => !column.IsText) > wanted.Count ? 0 : null;
        }

        // With no header, a first column that rises in every row is the time.
        bool unnamed =
            (!_layout.HasHeader || _layout.HasNamedValues)
            && _columns is [{ RisesSteadily: true } or { RisesInUnixTime: true }, _, ..];
        return First(
            Clocks
                .Where(column => !_columns[column].IsEmpty || _layout.Rows.Length == 0)
                .OrderByDescending(column => _columns[column].CouldRise)
                .ThenByDescending(column => _columns[column].RisesSteadily)
                .ThenByDescending(column => ColumnVocabulary.IsSensorsOwnStamp(_columns[column].Name))
                .ThenBy(column => _columns[column].IsDate)
                .Concat(unnamed ? [0] : [])
        );
    }

    // A label that changes so often is none. If each of its values comes round at a steady pace, they are sensors.
    private bool NamesSensors(int column)
    {
        var profile = _columns[column];
        if (ColumnVocabulary.IsSensor(profile.Name))
        {
            return profile.Alternates;
        }

        if (!profile.Flickers)
        {
            return false;
        }

        bool isAskedFor =
            _plan.Outputs.Any(output => Names.Comparer.Equals(profile.Name, output.Name))
            || ColumnVocabulary.IsLabel(profile.Name);
        bool couldName = profile.IsText || (profile.IsWhole && Names.Words(profile.Name) is [.., "id"]);
        if (!couldName || isAskedFor || column == Subject || Time is not int time)
        {
            return false;
        }

        return _layout.Rows.GroupBy(row => row[column], row => Stamp(row[time])).All(IsSteady);

        double Stamp(string cell) =>
            _numbers.TryParse(cell, out double stamp) || TextStamp.TryParse(cell, out stamp, out _)
                ? stamp
                : double.NaN;
    }

    private static bool IsSteady(IEnumerable<double> stamps)
    {
        double[] steps = [.. stamps.Zip(stamps.Skip(1), (before, after) => after - before)];
        double usual = Quantile.Of(steps, 0.5);
        return steps.Count(step => Math.Abs(step - usual) < 0.4 * usual) > 0.8 * steps.Length;
    }
}
