using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>Lists the arrays in a MAT-file's variables. Structs, tables and cell arrays are groups.</summary>
internal sealed class MatArrays(MatWorkspace workspace, Allowance allowance)
{
    // An element with no more values than this is one sample, such as a quaternion, and not a recording.
    private const int WidestSample = 16;

    private readonly MatObjects _objects = new(workspace.ObjectCells, allowance);
    private readonly List<NamedArray> _arrays = [];

    public List<NamedArray> All()
    {
        AddFields(workspace.Variables, []);
        return _arrays;
    }

    // One in a list goes by the list's name.
    private static string SeriesName(string[] path) => path.LastOrDefault(name => !name.All(char.IsAsciiDigit), "data");

    private void Add(MatValue value, string[] path, bool inTable = false, bool isClock = false)
    {
        allowance.Enter(path);
        value = _objects.Plain(value);
        if (value is MatCells list)
        {
            value = Stacked(list.Items, list.Shape) ?? value;
        }

        var array = new NamedArray(path, value.Shape)
        {
            IsColumnMajor = true,
            IsInTable = inTable,
            IsClock = isClock,
        };
        switch (value)
        {
            case MatNumbers { IsComplex: true }:
                _arrays.Add(array with { Unreadable = "complex numbers" });
                break;
            case MatNumbers numbers:
                _arrays.Add(array with { Number = numbers.At, Unit = numbers.Unit });
                break;
            case MatTexts texts:
                _arrays.Add(array with { Text = texts.At });
                break;
            case MatUnreadable other:
                _arrays.Add(array with { Unreadable = other.What });
                break;
            case MatCells cells:
                AddCells(cells, path);
                break;
            case MatStruct fields:
                AddFields(fields, path);
                break;
        }
    }

    private void AddFields(MatStruct value, string[] path)
    {
        if (value.Count == 1)
        {
            foreach (var (index, field) in value.Fields.Index())
            {
                string name = value.IsSeries && index > 0 ? SeriesName(path) : field.Name;
                Add(field.Values[0], [.. path, name], value.IsTable, value.IsTimed && index == 0);
            }

            return;
        }

        // A struct array has either a sample in each element, or a trial or sensor.
        var columns = value
            .Fields.Select(field => (field.Name, Values: Stacked(field.Values, [value.Count, 1])))
            .ToList();
        if (columns.TrueForAll(column => column.Values is not null))
        {
            columns.ForEach(column => Add(column.Values!, [.. path, column.Name], inTable: true));
            return;
        }

        for (int element = 0; element < value.Count; element++)
        {
            foreach (var (name, values) in value.Fields)
            {
                Add(values[element], [.. path, $"{element + 1}", name]);
            }
        }
    }

    private void AddCells(MatCells cells, string[] path)
    {
        // A sheet as readcell gives it: a column in each column, perhaps under a row of names.
        if (cells.Shape is [> WidestSample and var rows, > 1 and var width])
        {
            MatValue[][] columns = [.. cells.Items.Chunk(rows)];
            bool named = columns.All(column => column[0] is MatTexts { Count: 1 });
            int skipped = named ? 1 : 0;
            MatValue?[] stacked = [.. columns.Select(column => Stacked(column[skipped..], [rows - skipped, 1]))];
            if (stacked.All(column => column is not null))
            {
                for (int column = 0; column < width; column++)
                {
                    Add(
                        stacked[column]!,
                        [.. path, named ? columns[column][0].Line! : $"column_{column + 1}"],
                        inTable: true
                    );
                }

                return;
            }
        }

        foreach (var (index, item) in cells.Items.Index())
        {
            Add(item, [.. path, $"{index + 1}"]);
        }
    }

    // One array from elements that are each a line of text, a few numbers, or a struct of those. Otherwise null.
    private MatValue? Stacked(IReadOnlyList<MatValue> elements, int[] shape, int depth = 0)
    {
        allowance.CheckDepth(depth);
        allowance.Take(elements.Count, 8);
        MatValue[] items = [.. elements.Select(item => _objects.Plain(item))];
        var first = items.FirstOrDefault(item => item.Count > 0);
        if (first is MatTexts or null)
        {
            return items.All(item => item.Line is not null) ? new MatTexts(shape, index => items[index].Line) : null;
        }

        if (
            first is MatStruct { IsTable: false } model
            && items.Length > WidestSample
            && items.All(item => item is MatStruct { Count: 1, IsTable: false })
        )
        {
            var fields = model
                .Fields.Select(field =>
                    (field.Name, Stacked([.. items.Select(item => ((MatStruct)item)[field.Name])], shape, depth + 1))
                )
                .ToList();
            return fields.TrueForAll(field => field.Item2 is not null)
                ? MatStruct.Of(fields.Select(field => (field.Name, field.Item2!))) with
                {
                    IsTable = true,
                }
                : null;
        }

        int width = first.Count;
        if (
            first is not MatNumbers numbers
            || width > WidestSample
            || !items.All(item => item.Count == 0 || (item is MatNumbers && item.Count == width))
        )
        {
            return null;
        }

        var values = Array.ConvertAll(items, item => item.Count == 0 ? null : ((MatNumbers)item).At);
        return new MatNumbers(width == 1 ? shape : [items.Length, width], index =>
            values[index % values.Length]?.Invoke(index / values.Length) ?? double.NaN
        )
        {
            Unit = numbers.Unit,
            IsComplex = numbers.IsComplex,
        };
    }
}
