using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.Roles;

/// <summary>Which columns of a table are its time, label, subject and channels, and why the others are none.</summary>
internal sealed class ColumnRoles
{
    private readonly string _source;
    private readonly TableLayout _layout;
    private readonly ReadOptions _options;
    private readonly ColumnProfile[] _columns;
    private readonly List<string> _warnings = [];

    public ColumnRoles(TableLayout layout, string source, ReadOptions options, NumberParser numbers)
    {
        _source = source;
        _layout = layout;
        _options = options;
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
        Sensor = First(
            All.Where(column => ColumnVocabulary.IsSensor(_columns[column].Name) && _columns[column].Alternates)
        );
        if (Sensor is int sensor && options.WantedChannels is not null)
        {
            throw new InputException(
                $"{source}: its rows are from several sensors, by column '{layout.Names[sensor]}'. Run "
                    + "'locomode convert' first."
            );
        }

        Label = options.IgnoreLabels ? null : ChooseLabel();
        Channels = ChooseChannels();
        LeftOut = All.Where(column =>
                column != Time && column != Label && column != Subject && !Channels.Contains(column)
            )
            .ToDictionary(column => _columns[column].Name, column => WhyNoChannel(column) ?? "not asked for");
    }

    public int? Time { get; }

    /// <summary>Every column of stamps, <see cref="Time"/> or not.</summary>
    public int[] Clocks { get; }

    public int? PacketCounter { get; }

    public int? Label { get; }

    public string LabelReason { get; private set; } = "no column is named like one";

    public int? Subject { get; }

    /// <summary>In a table with a row for each sample of each sensor, the column that says which.</summary>
    public int? Sensor { get; }

    public int[] Channels { get; }

    /// <summary>The reason for each column that plays no part.</summary>
    public Dictionary<string, string> LeftOut { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    private IEnumerable<int> All => Enumerable.Range(0, _columns.Length);

    /// <summary>Whether a column was empty in the first rows, so that it may yet turn out to hold notes.</summary>
    public bool IsUnproven(int column) => _columns[column].IsEmpty && _options.WantedChannels is null;

    public int Find(string name, string use)
    {
        int column = Names.IndexOf(_layout.Names, name);
        return column >= 0
            ? column
            : throw new InputException(
                $"{_source}: no column '{name}' for {use}. {Names.Suggest(name, _layout.Names)}"
            );
    }

    private static int? First(IEnumerable<int> columns) => columns.Select(column => (int?)column).FirstOrDefault();

    private bool IsClock(int column)
    {
        var profile = _columns[column];
        return ColumnVocabulary.ClockRank(profile.Name) switch
        {
            2 => !profile.IsText,
            1 => profile.CouldRise || profile.IsEmpty,
            _ => profile.IsDate || profile.IsUnixTime,
        };
    }

    private int? ChooseTime()
    {
        if (_options.TimeColumn is string name)
        {
            return name == "none" ? null : Find(name, "the time");
        }

        if (!_layout.HasHeader && _options.WantedChannels is { } wanted)
        {
            return _columns.Count(column => !column.IsText) > wanted.Count ? 0 : null;
        }

        // With no header, a first column that rises in every row is the time.
        bool unnamed = !_layout.HasHeader && _columns.Length > 1 && _columns[0].RisesSteadily;
        return First(
            Clocks
                .Where(column => !_columns[column].IsEmpty || _layout.Rows.Length == 0)
                .OrderByDescending(column => _columns[column].CouldRise)
                .ThenByDescending(column => _columns[column].RisesSteadily)
                .ThenBy(column => _columns[column].IsDate)
                .Concat(unnamed ? [0] : [])
        );
    }

    private int? ChooseLabel()
    {
        if (
            ((_options.Side == Mirror.Mirrored ? _options.Mirror?.LabelColumn : null) ?? _options.LabelColumn)
            is string name
        )
        {
            LabelReason = "as asked";
            return Find(name, "the labels");
        }

        int trained = Names.IndexOf(_layout.Names, _options.Model?.Parts.Provenance.LabelColumn ?? "");
        if (trained >= 0)
        {
            LabelReason = "the model was trained on it";
            return trained;
        }

        int[] named =
        [
            .. All.Where(column => ColumnVocabulary.LabelRank(_columns[column].Name) is not null)
                .Where(column => _columns[column].IsText || _columns[column].IsWhole)
                .OrderBy(column => ColumnVocabulary.LabelRank(_columns[column].Name)),
        ];
        int[] texts =
        [
            .. All.Where(column =>
                _columns[column].IsText && column != Subject && column != Sensor && !IsBookkeeping(column)
            ),
        ];
        if (named.Length > 1 && !Names.Comparer.Equals(_columns[named[0]].Name, "label"))
        {
            string others = Names.List(named.Skip(1).Select(column => _columns[column].Name));
            _warnings.Add($"the labels are taken from '{_columns[named[0]].Name}', not {others}; --label chooses");
        }

        int? label = First(named.Concat(texts.Length == 1 ? texts : []));
        LabelReason =
            named.Length > 0 ? "by its name"
            : label is null ? LabelReason
            : "it is the only column of text";
        return label;
    }

    private int[] ChooseChannels()
    {
        int[] usual = [.. All.Where(column => column != Time && column != Label && WhyNoChannel(column) is null)];
        int[]? asked = _options.Channels?.SelectMany(pattern => Matching(pattern, usual)).Distinct().ToArray();
        if (_options.WantedChannels is not { } wanted)
        {
            return asked ?? usual;
        }

        if (!_layout.HasHeader && asked is null && wanted.Any(name => Names.IndexOf(_layout.Names, name) < 0))
        {
            int[] numeric = [.. All.Where(column => column != Time && !_columns[column].IsText)];
            return numeric.Length == wanted.Count
                ? numeric
                : throw new InputException(
                    $"{_source}: with no header, a row must be a time and the model's {wanted.Count} channels "
                        + $"in order ({Names.List(wanted)}), but rows have {_columns.Length} cells."
                );
        }

        if (!_layout.HasHeader && asked?.Length == wanted.Count)
        {
            return asked;
        }

        return
        [
            .. wanted
                .Select(name => FindModelChannel(name, wanted, asked))
                .Union(_options.KeepsOtherChannels ? asked ?? usual : []),
        ];
    }

    private int FindModelChannel(string name, IReadOnlyList<string> wanted, int[]? asked)
    {
        int column = Names.IndexOf(_layout.Names, name);
        if (column < 0)
        {
            string[] spare = [.. _layout.Names.Where(other => Names.IndexOf(wanted, other) < 0)];
            string[] likely = [.. spare.Where(other => WhyNoChannel(Names.IndexOf(_layout.Names, other)) is null)];
            throw new InputException(
                $"{_source}: the model needs the channel '{name}', and no column has that name. "
                    + Names.Suggest(name, likely.Length > 0 ? likely : _layout.Names)
            );
        }

        return asked is null || asked.Contains(column)
            ? column
            : throw new InputException(
                $"{_source}: the model needs the channel '{name}', which --channels leaves out."
            );
    }

    // A name in full can bring back any column; a pattern takes only those that would be channels anyway.
    private int[] Matching(string pattern, int[] usual)
    {
        if (!pattern.Contains('*', StringComparison.Ordinal))
        {
            int column = Find(pattern, "a channel");
            return column != Label
                ? [column]
                : throw new InputException($"{_source}: '{pattern}' holds the labels, so it cannot be a channel too.");
        }

        bool namesLabelSources = _options.Phases?.Columns.Contains(pattern) == true;
        int[] matching =
        [
            .. (namesLabelSources ? All : usual).Where(column => Names.Matches(_columns[column].Name, pattern)),
        ];
        return matching.Length > 0
            ? matching
            : throw new InputException(
                $"{_source}: no channel matches '{pattern}'. It has {Names.List(usual.Select(c => _columns[c].Name))}."
            );
    }

    private bool IsBookkeeping(int column) =>
        ColumnVocabulary.IsBookkeeping(_columns[column].Name, _columns[column].IsWhole);

    private string? WhyNoChannel(int column) =>
        _columns[column] switch
        {
            _ when Clocks.Contains(column) => "a clock",
            _ when column == Sensor => "names the sensor",
            var profile when _options.NotChannels.Any(pattern => Names.Matches(profile.Name, pattern)) =>
                "a list of events",
            var profile when _options.Phases?.Columns.Any(pattern => Names.Matches(profile.Name, pattern)) == true =>
                "the labels are made from it",
            { IsText: true } => "text",
            var profile when ColumnVocabulary.IsSubject(profile.Name) => "names the person",
            var profile when ColumnVocabulary.LabelRank(profile.Name) is not null => profile.IsEmpty
                ? "another label column"
                : "named like a label",
            _ when IsBookkeeping(column) => "named like a counter, id or status",
            { Counts: true } => "it counts the rows",
            _ => null,
        };
}
