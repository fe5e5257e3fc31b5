using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Roles;
using Locomode.Mending;

namespace Locomode.Data.Samples;

/// <summary>
/// Makes to each row the user's mends that its file has not had, and then those of the model that remain. They are
/// made to the table's columns, so that they come before mirroring and can draw on columns that are not channels.
/// </summary>
internal sealed class ColumnMending
{
    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly ReadPlan _plan;
    private readonly int[] _columns;
    private readonly string[] _names;
    private readonly double[] _row;
    private readonly HashSet<string> _warnings = [];
    private readonly bool _goesByPerson;
    private Mender? _mender;
    private (int Column, int Value)[] _used = [];
    private string? _person;

    /// <param name="table">The rows.</param>
    /// <param name="roles">What its columns are.</param>
    /// <param name="plan">With the mends, and the file and trial that the table is.</param>
    /// <param name="channels">The name of each channel, which may be a model's and not its column's.</param>
    /// <param name="columns">The column of each value that is read.</param>
    public ColumnMending(Table table, ColumnRoles roles, ReadPlan plan, string[] channels, int[] columns)
    {
        (_table, _roles, _plan, _columns) = (table, roles, plan, columns);
        _names = [.. table.Layout.Names];
        foreach (var (column, name) in roles.Channels.Zip(channels))
        {
            _names[column] = name;
        }

        _row = new double[_names.Length];
        _goesByPerson = plan.Choices.Mends.Any(mend => mend.People.Length > 0);
        Choose(plan.Person);
    }

    public IEnumerable<string> Warnings => _warnings;

    /// <summary>The mends that a person's rows have had once they are read, but for the model's.</summary>
    public MadeMend[] MadeFor(string? person) => Mends(person).All;

    /// <summary>
    /// How much later each value of a person's rows is yet to be put. Those that stay are not listed.
    /// </summary>
    public (int Value, string Column, double ByS)[] ShiftsFor(string? person)
    {
        List<(string Channel, double ByS)> inFile =
        [
            .. _plan.Facts.Mended.Shifts.Select(one => (NameOf(one.Channel), one.ByS)),
        ];
        var due = _plan
            .Choices.Mends.Where(entry => entry.ShiftS != 0 && entry.IsFor(_plan.Facts, person))
            .SelectMany(ColumnsOf, (entry, column) => (Column: column, ByS: entry.ShiftS))
            .Where(shift => !inFile.Remove(shift))
            .ToList();
        return
        [
            .. _columns
                .Index()
                .Join(
                    due,
                    value => _names[value.Item],
                    shift => shift.Column,
                    (value, shift) => (value.Index, shift.Column, shift.ByS)
                ),
        ];
    }

    /// <param name="values">Those of the table's present row.</param>
    public void Apply(Span<float> values)
    {
        if (
            _goesByPerson
            && _roles.Subject is int subject
            && _table.Cell(subject) is { IsEmpty: false } cell
            && !cell.SequenceEqual(_person)
        )
        {
            Choose(cell.ToString());
        }

        if (_mender is null)
        {
            return;
        }

        // From the cells, since a float cannot hold a count of 32 bits.
        foreach (var (column, value) in _used)
        {
            double asRead = value < 0 ? double.NaN : values[value];
            _row[column] = _table.TryNumber(column, out double number) ? number : asRead;
        }

        _mender.Apply(_row);
        foreach (var (column, value) in _used)
        {
            if (value >= 0)
            {
                values[value] = (float)_row[column];
            }
        }
    }

    private void Choose(string? person)
    {
        _person = person;
        var (all, due) = Mends(person);
        string[] read = Array.ConvertAll(_columns, column => _names[column]);
        List<ValueMend> mends =
        [
            .. new MendsMade { Values = due }
                .Of(read)
                .Values.Select(one => one.Mend),
        ];
        if (_plan.Needs.Model is { } model)
        {
            var remaining = new RemainingMends(model, new MendsMade { Values = all });
            mends.AddRange(remaining.Mends);
            _warnings.UnionWith(remaining.Warnings);
        }

        _mender = mends.Count == 0 ? null : new Mender(mends, _names);
        var columns = mends.SelectMany(mend => mend.Channels).Distinct().Select(name => Array.IndexOf(_names, name));
        _used = [.. columns.SelectMany(ValuesOf, (column, value) => (column, value))];

        // A column may be read as a channel and as an output, or as neither.
        IEnumerable<int> ValuesOf(int column) =>
            Enumerable.Range(0, _columns.Length).Where(value => _columns[value] == column).DefaultIfEmpty(-1);
    }

    private (MadeMend[] All, MadeMend[] Due) Mends(string? person)
    {
        List<MadeMend> inFile =
        [
            .. _plan.Facts.Mended.Values.Select(one => one with { Mend = one.Mend.Renamed(NameOf) }),
        ];
        List<MadeMend> due = [];
        foreach (var entry in _plan.Choices.Mends.Where(entry => entry.IsFor(_plan.Facts, person)))
        {
            foreach (var mend in MendsOf(entry))
            {
                int had = inFile.FindIndex(one =>
                    one.IsOnlyInFile && one.IsScoped == entry.IsScoped && one.Mend.Equals(mend)
                );
                if (had >= 0)
                {
                    inFile[had] = inFile[had] with { IsOnlyInFile = false };
                }
                else if (mend.Channels.FirstOrDefault(name => !_names.Contains(name)) is string lacking)
                {
                    throw new InputException(_roles.NoColumn(lacking, $"the mend in {entry.Place}"));
                }
                else
                {
                    due.Add(new MadeMend(mend, entry.IsScoped));
                }
            }
        }

        return ([.. inFile, .. due], [.. due]);
    }

    private IEnumerable<ValueMend> MendsOf(Mend entry)
    {
        var columns = entry.ChangesEachValue || entry.Sensors is not [] ? ColumnsOf(entry) : [];
        IEnumerable<ValueMend> rules = columns.SelectMany(entry.RulesFor);
        return entry.Sources is [] ? rules : rules.Append(new SumMend(entry.Sources).Renamed(NameOf));
    }

    private IEnumerable<string> ColumnsOf(Mend entry)
    {
        var columns = entry.Channels is []
            ? _names
            : entry.Channels.SelectMany(pattern => Matching(pattern, entry)).Distinct();
        string[] own = _table.Layout.Sensors;
        string[] all =
        [
            .. own.Union(_plan.Facts.File?.Sensors.Select(file => file.Sensor) ?? []).Where(name => name.Length > 0),
        ];
        foreach (string pattern in entry.Sensors.Where(pattern => !all.Any(sensor => Names.Matches(sensor, pattern))))
        {
            _warnings.Add(
                $"no sensor fits '{pattern}' of the mend in {entry.Place}. {Names.Suggest(pattern, all)}".TrimEnd()
            );
        }

        return entry.Sensors is []
            ? columns
            : columns.Where(name => entry.NamesSensor(own.ElementAtOrDefault(Array.IndexOf(_names, name)) ?? ""));
    }

    private string NameOf(string name) => _roles.IndexOf(name) is >= 0 and var column ? _names[column] : name;

    private string[] Matching(string pattern, Mend entry)
    {
        string[] own = _table.Layout.Names;
        string[] columns =
            _roles.IndexOf(pattern) >= 0
                ? [NameOf(pattern)]
                :
                [
                    .. _names.Where(
                        (name, column) => _table.Layout.Fits(column, pattern) || Names.Matches(name, pattern)
                    ),
                ];
        if (columns is [])
        {
            _warnings.Add($"no column fits '{pattern}' of the mend in {entry.Place}. {Names.Suggest(pattern, own)}");
        }

        return columns;
    }
}
