using System.Text;
using Locomode.Data.Files;
using Locomode.Data.Formats.Hdf5;

namespace Locomode.Data.Formats.Matlab;

/// <summary>
/// Reads a version 7.3 MAT-file. It is HDF5 with each array's axes reversed, its class in an attribute, and the items
/// of cells and of struct arrays as references.
/// </summary>
internal sealed class Mat73Reader(Hdf5Tree tree)
{
    // What following a reference is charged, since it costs far more than the eight bytes that hold it.
    private const int ReferenceBytes = 512;

    // All the cells that were never filled point to one empty array.
    private readonly HashSet<long> _empties = [];

    public MatWorkspace Read()
    {
        var all = Members(tree.Root);
        var variables = all.Where(item => !item.Name.StartsWith('#')).Select(item => (item.Name, Value(item, 0)));
        var objects = all.Where(item => item.Name == "#subsystem#")
            .SelectMany(Members)
            .FirstOrDefault(item => item.Name == "MCOS");
        return new MatWorkspace(MatStruct.Of(variables), objects is null ? null : Value(objects, 0) as MatCells);
    }

    private static int[] Shape(Hdf5Array dataset) => [.. dataset.Shape.Reverse()];

    private static MatTexts Characters(Hdf5Array text)
    {
        var encoding = text.Type.Size switch
        {
            1 => Encoding.UTF8,
            2 => Encoding.Unicode,
            _ => Encoding.UTF32,
        };
        return MatTexts.OfCharacters(Shape(text), encoding.GetString(text.Bytes.Value));
    }

    private static MatValue Numbers(Hdf5Array dataset)
    {
        bool isComplex = dataset.Type.IsComplex;
        if ((isComplex ? dataset.Type.Fields[0].Type : dataset.Type) is not { Kind: DataKind.Number, Number: var type })
        {
            return new MatUnreadable(Shape(dataset), "values that are neither numbers nor text");
        }

        var bytes = dataset.Bytes;
        int stride = dataset.Type.Size;
        Func<int, double>? read = null;
        return new MatNumbers(Shape(dataset), index => (read ??= type.In(bytes.Value, 0, stride))(index))
        {
            IsUInt32 = type is { Kind: 'u', Bytes: 4 },
            IsComplex = isComplex,
            Bytes = () => bytes.Value,
        };
    }

    private Hdf5Object[] Members(Hdf5Object group) =>
        [.. tree.Members(group).Select(member => member.Item ?? throw Damage.Because($"'{member.Name}' is not in it"))];

    private Variable Describe(Hdf5Object item)
    {
        var attributes = tree.Attributes(item);
        return new Variable(item, attributes, Texts(attributes, "MATLAB_class").FirstOrDefault(""), tree.Dataset(item));
    }

    private MatValue Value(Hdf5Object item, int depth) => Value(Describe(item), depth);

    private MatValue Value(Variable variable, int depth)
    {
        tree.Allowance.CheckDepth(depth);
        tree.Allowance.Take(1, ReferenceBytes);
        var (item, attributes, type, dataset) = variable;
        return dataset switch
        {
            null when Has("MATLAB_sparse") => new MatUnreadable([1, 1], "a sparse matrix"),
            null when item.IsGroup && type is "struct" or "" => Struct(item, attributes, depth),
            null => new MatUnreadable([1, 1], $"an object of class {type}"),
            _ when Has("MATLAB_empty") => MatValue.Empty,
            { IsElsewhere: true } => new MatUnreadable([1, 1], "values that are kept in another file"),
            { Type.Kind: DataKind.Reference } cells => new MatCells(Shape(cells), Items(cells, depth)),
            var text when type == "char" => Characters(text),
            var numbers => Numbers(numbers),
        };

        bool Has(string name) => attributes.Exists(attribute => attribute.Name == name);
    }

    private IEnumerable<string> Texts(List<Hdf5Array> attributes, string name)
    {
        var found = attributes.Find(attribute => attribute.Name == name);
        if (found?.Type.Kind is not (DataKind.Text or DataKind.VariableText))
        {
            return [];
        }

        var text = tree.Texts(found, found.Type, found.Count, index => index * found.Type.Size);
        return Enumerable.Range(0, (int)found.Count).Select(text);
    }

    private List<MatValue> Items(Hdf5Array references, int depth)
    {
        List<MatValue> items = new(tree.Allowance.Take(references.Count, 8));
        foreach (long address in tree.Addresses(references))
        {
            bool isEmpty = _empties.Contains(address);
            var item = isEmpty ? MatValue.Empty : Value(tree.At(references.Name, address), depth + 1);
            items.Add(item);
            if (ReferenceEquals(item, MatValue.Empty))
            {
                _empties.Add(address);
            }
        }

        return items;
    }

    // In a struct array each field is a list of references with no class of its own.
    private MatStruct Struct(Hdf5Object group, List<Hdf5Array> attributes, int depth)
    {
        var order = Texts(attributes, "MATLAB_fields")
            .Index()
            .DistinctBy(field => field.Item)
            .ToDictionary(field => field.Item, field => field.Index);
        Variable[] fields = [.. Members(group).OrderBy(field => order.GetValueOrDefault(field.Name)).Select(Describe)];
        Hdf5Array[] lists =
        [
            .. fields
                .Where(field => field.Class == "")
                .Select(field => field.Dataset)
                .OfType<Hdf5Array>()
                .Where(field => field is { Type.Kind: DataKind.Reference, IsElsewhere: false }),
        ];
        if (lists.Length == 0)
        {
            return MatStruct.Of(fields.Select(field => (field.Item.Name, Value(field, depth + 1))));
        }

        return lists.Length == fields.Length && lists.All(list => Shape(list).SequenceEqual(Shape(lists[0])))
            ? new MatStruct(
                Shape(lists[0]),
                [.. lists.Select(list => (list.Name, (IReadOnlyList<MatValue>)Items(list, depth)))]
            )
            : throw Damage.Because($"the fields of '{group.Name}' differ in length");
    }

    private sealed record Variable(Hdf5Object Item, List<Hdf5Array> Attributes, string Class, Hdf5Array? Dataset);
}
