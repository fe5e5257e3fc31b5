using Locomode.Data.Columns;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Lists an HDF5 file's datasets and attributes. A dataset is read when its first value is asked for.
/// </summary>
internal sealed class Hdf5Arrays(Hdf5Tree tree)
{
    private readonly List<NamedArray> _arrays = [];

    public List<NamedArray> All()
    {
        Add(tree.Root, []);
        return _arrays;
    }

    // An enumeration's values stand for its names, but h5py's FALSE and TRUE are booleans.
    private static NamedArray WithNumbers(NamedArray array, Datatype type, Func<int, double> number) =>
        type.Names is { } names && !names.ContainsValue("TRUE")
            ? array with
            {
                Text = index => names.GetValueOrDefault(number(index)),
            }
            : array with
            {
                Number = number,
            };

    private void Add(Hdf5Object? item, string[] path)
    {
        tree.Allowance.Enter(path);
        if (item is null)
        {
            _arrays.Add(new NamedArray(path, []) { Unreadable = "a link that is broken or leads to another file" });
            return;
        }

        if (item.IsGroup)
        {
            foreach (var (name, member) in tree.Members(item))
            {
                Add(member, [.. path, name]);
            }
        }
        else if (tree.Dataset(item) is { } dataset)
        {
            AddDataset(dataset, path);
        }
        else
        {
            return;
        }

        foreach (var attribute in tree.Attributes(item))
        {
            tree.Allowance.Enter([.. path, attribute.Name]);
            var array = new NamedArray([.. path, attribute.Name], attribute.Shape) { IsAttribute = true };
            _arrays.Add(WithValues(array, attribute, attribute.Type, offset: 0));
        }
    }

    private void AddDataset(Hdf5Array dataset, string[] path)
    {
        var array = new NamedArray(path, dataset.Shape);
        if (dataset.IsElsewhere)
        {
            _arrays.Add(array with { Unreadable = "values that are kept in another file" });
        }
        else if (dataset.Type is { Kind: DataKind.Compound, IsComplex: false })
        {
            AddFields(dataset, path, dataset.Type, prefix: "", offset: 0);
        }
        else
        {
            _arrays.Add(WithValues(array, dataset, dataset.Type, offset: 0));
        }
    }

    // An array of a compound type is a table. The fields of a record within one get its name in front.
    private void AddFields(Hdf5Array dataset, string[] path, Datatype record, string prefix, int offset)
    {
        foreach (var field in record.Fields)
        {
            tree.Allowance.Enter([.. path, prefix + field.Name]);
            if (field.Type is { Kind: DataKind.Compound, IsComplex: false })
            {
                AddFields(dataset, path, field.Type, $"{prefix}{field.Name}_", offset + field.Offset);
                continue;
            }

            int[] shape = field.Type.Kind == DataKind.Array ? dataset.Shape : [.. dataset.Shape, 1];
            var column = new NamedArray([.. path, prefix + field.Name], shape) { IsInTable = dataset.Shape is [> 1] };
            _arrays.Add(WithValues(column, dataset, field.Type, offset + field.Offset));
        }
    }

    // The values of this type that lie at this offset in each of the stored ones.
    private NamedArray WithValues(NamedArray array, Hdf5Array stored, Datatype type, int offset)
    {
        var item = type.Item ?? type;
        int width = type.Size / item.Size;
        int stride = stored.Type.Size;
        array = type.Item is null ? array : array with { Shape = [.. array.Shape, width] };
        Func<int, double>? read = null;
        return item.Kind switch
        {
            DataKind.Number when width == 1 => WithNumbers(array, item, index =>
                (read ??= item.Number.In(stored.Bytes.Value, offset, stride))(index)
            ),
            DataKind.Number => WithNumbers(array, item, index =>
                item.Number.Read(stored.Bytes.Value.AsSpan(Place(index)))
            ),
            DataKind.Text or DataKind.VariableText => array with
            {
                Text = tree.Texts(stored, item, array.Count, Place),
            },
            _ => array with { Unreadable = item.IsComplex ? "complex numbers" : "values of a type that is not read" },
        };

        int Place(int index) => (index / width * stride) + offset + (index % width * item.Size);
    }
}
