using Locomode.Data.Samples;

namespace Locomode.Data.Recordings;

/// <summary>Gathers, row by row, the cells that a table's outputs are read or made from.</summary>
internal sealed class OutputCells(SampleReader reader)
{
    // Labels are kept as runs, since nearly every row repeats the one before.
    private readonly List<(string? Label, int Start)>[] _runs =
    [
        .. reader.Labels.Select(_ => new List<(string?, int)>()),
    ];
    private readonly ValueBlocks<float> _numbers = new(reader.Table.RowCount * reader.Numbers.Length);
    private int _rows;

    public void AddRow()
    {
        for (int column = 0; column < _runs.Length; column++)
        {
            string? label = reader.Labels[column].Label;
            if (_rows == 0 || _runs[column][^1].Label != label)
            {
                _runs[column].Add((label, _rows));
            }
        }

        _numbers.AddRange(reader.Numbers);
        _rows++;
    }

    /// <summary>The reader's labels and then its numbers, under the names that they have in the table.</summary>
    public OutputColumn[] Take()
    {
        var outputs = reader.Roles.Outputs;
        float[] numbers = _numbers.Take();

        return
        [
            .. _runs.Zip(reader.Labels, (runs, cells) =>
                new LabelColumn(cells.Name, Spread(cells.IsDropped ? [] : runs))
            ),
            .. outputs
                .SelectMany(output => output.Numbers)
                .Select((source, place) => new NumberColumn(source.Name, Column(numbers, place))),
        ];
    }

    private string?[] Spread(List<(string? Label, int Start)> runs)
    {
        string?[] labels = new string?[_rows];
        foreach (var (index, (label, start)) in runs.Index().Where(run => run.Item.Label is not null))
        {
            labels.AsSpan(start..(index + 1 < runs.Count ? runs[index + 1].Start : _rows)).Fill(label);
        }

        return labels;
    }

    // A column that turns out to hold notes has no numbers at all.
    private float[] Column(float[] numbers, int place)
    {
        float[] column = new float[_rows];
        int width = reader.Numbers.Length;
        bool holdsNotes = reader.HoldsNotes(reader.Channels.Length + place);
        for (int row = 0; row < column.Length; row++)
        {
            float value = numbers[(row * width) + place];
            column[row] = float.IsFinite(value) && !holdsNotes ? value : float.NaN;
        }

        return column;
    }
}
