using Locomode.Data.Choices;
using Locomode.Data.Columns;
using Locomode.Data.Roles;

namespace Locomode.Data.Samples;

/// <summary>
/// Makes the user's mends to each row as it is read. They are made to the table's columns, so that they come before
/// mirroring and resampling, and can draw on columns that are not channels.
/// </summary>
internal sealed class ColumnMending
{
    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly ReadPlan _plan;
    private readonly int[] _channels;
    private readonly double[] _row;
    private readonly double[] _before;
    private readonly HashSet<string> _warnings = [];
    private Step[] _steps = [];
    private int[] _used = [];
    private string? _person;

    /// <param name="table">The rows.</param>
    /// <param name="roles">What its columns are.</param>
    /// <param name="plan">With the mends, and the file and trial that the table is.</param>
    /// <param name="channels">The column of each channel.</param>
    public ColumnMending(Table table, ColumnRoles roles, ReadPlan plan, int[] channels)
    {
        (_table, _roles, _plan, _channels) = (table, roles, plan, channels);
        _row = new double[table.Layout.Names.Length];
        _before = new double[_row.Length];
        Choose(plan.Person);
    }

    public IEnumerable<string> Warnings => _warnings;

    /// <param name="values">The channels of the table's present row.</param>
    public void Apply(Span<float> values)
    {
        if (
            _roles.Subject is int subject
            && _table.Cell(subject) is { IsEmpty: false } cell
            && !cell.SequenceEqual(_person)
        )
        {
            Choose(cell.ToString());
        }

        foreach (int column in _used)
        {
            int channel = Array.IndexOf(_channels, column);
            double asRead = channel < 0 ? double.NaN : values[channel];
            _row[column] = _table.TryNumber(column, out double number) ? number : asRead;
        }

        foreach (var step in _steps)
        {
            Take(step);
        }

        for (int channel = 0; channel < values.Length; channel++)
        {
            if (Array.BinarySearch(_used, _channels[channel]) >= 0)
            {
                values[channel] = (float)_row[_channels[channel]];
            }
        }
    }

    private void Take(Step step)
    {
        foreach (int column in step.Columns)
        {
            _row[column] = step.Mend.Apply(_row[column]);
        }

        if (step.Sums.Length > 0)
        {
            _row.CopyTo(_before, 0);
        }

        foreach (var (column, terms) in step.Sums)
        {
            _row[column] = 0;
            foreach (var (source, weight) in terms)
            {
                _row[column] += weight * _before[source];
            }
        }
    }

    private void Choose(string? person)
    {
        _person = person;
        _steps =
        [
            .. _plan.Choices.Mends.Where(mend => mend.ChangesValues && mend.IsFor(_plan.Facts, person)).Select(StepOf),
        ];
        var summed = _steps
            .SelectMany(step => step.Sums)
            .SelectMany(sum => sum.Terms.Select(term => term.Column).Append(sum.Column));
        _used = [.. _steps.SelectMany(step => step.Columns).Union(summed).Order()];
    }

    private Step StepOf(Mend mend)
    {
        int[] columns =
            !mend.ChangesEachValue ? []
            : mend.Channels is [] ? [.. Enumerable.Range(0, _row.Length)]
            : [.. mend.Channels.SelectMany(pattern => Matching(pattern, mend)).Distinct()];
        return new Step(
            mend,
            columns,
            [
                .. mend.Sources.Select(sum =>
                    (Find(sum.Column), Array.ConvertAll(sum.Terms, term => (Find(term.Column), term.Weight)))
                ),
            ]
        );

        int Find(string name) => _roles.Find(name, $"the mend in {mend.Place}");
    }

    private int[] Matching(string pattern, Mend mend)
    {
        string[] names = _table.Layout.Names;
        int[] columns = _roles.IndexOf(pattern) is >= 0 and var named
            ? [named]
            : [.. Enumerable.Range(0, names.Length).Where(column => Names.Matches(names[column], pattern))];
        if (columns is [])
        {
            _warnings.Add($"no column fits '{pattern}' of the mend in {mend.Place}. {Names.Suggest(pattern, names)}");
        }

        return columns;
    }

    private sealed record Step(Mend Mend, int[] Columns, (int Column, (int Column, double Weight)[] Terms)[] Sums);
}
