using System.Text;
using Locomode.Data.Files;
using Locomode.Data.Formats.Hdf5;
using PureHDF;
using PureHDF.VOL.Native;

namespace Locomode.Data.Formats.Matlab;

/// <summary>
/// Reads a version 7.3 MAT-file. It is HDF5 with each array's axes reversed, its class in an attribute, and the items
/// of cells and of struct arrays as references.
/// </summary>
internal sealed class Mat73Reader(Hdf5File file)
{
    // What following a reference is charged, since it costs far more than the eight bytes that hold it.
    private const int ReferenceBytes = 512;

    public MatWorkspace Read()
    {
        var all = file.Children(file.Root);
        var variables = all.Where(item => !item.Name.StartsWith('#')).Select(item => (item.Name, Value(item, 0)));
        var objects = all.OfType<IH5Group>()
            .Where(group => group.Name == "#subsystem#")
            .SelectMany(file.Children)
            .FirstOrDefault(item => item.Name == "MCOS");
        return new MatWorkspace(MatStruct.Of(variables), objects is null ? null : Value(objects, 0) as MatCells);
    }

    private static int[] Shape(IH5Dataset dataset) => [.. Hdf5File.Shape(dataset.Space).Reverse()];

    private MatValue Value(IH5Object item, int depth)
    {
        file.Allowance.CheckDepth(depth);
        file.Allowance.Take(1, ReferenceBytes);
        if (item is IH5UnresolvedLink || Hdf5Internals.IsOutside(item, file.Root))
        {
            throw Damage.Because($"'{item.Name}' is not in it");
        }

        var attributes = file.Attributes(item);
        string type = ClassIn(attributes);
        bool Has(string name) => Array.Exists(attributes, attribute => attribute.Name == name);
        return item switch
        {
            IH5Group when Has("MATLAB_sparse") => new MatUnreadable([1, 1], "a sparse matrix"),
            IH5Group group when type is "struct" or "" => Struct(group, attributes, depth),
            IH5Dataset when Has("MATLAB_empty") => MatValue.Empty,
            IH5Dataset dataset when Hdf5Internals.IsStoredElsewhere(dataset) => new MatUnreadable(
                [1, 1],
                "values that are kept in another file"
            ),
            IH5Dataset { Type.Class: H5DataTypeClass.Reference } cells => new MatCells(
                Shape(cells),
                Items(cells, depth)
            ),
            IH5Dataset text when type == "char" => MatTexts.OfCharacters(
                Shape(text),
                (
                    text.Type.Size switch
                    {
                        1 => Encoding.UTF8,
                        2 => Encoding.Unicode,
                        _ => Encoding.UTF32,
                    }
                ).GetString(file.Bytes(text))
            ),
            IH5Dataset numbers => Numbers(numbers),
            _ => new MatUnreadable([1, 1], $"an object of class {type}"),
        };
    }

    private string ClassIn(IH5Attribute[] attributes) =>
        Array.Find(attributes, attribute => attribute.Name == "MATLAB_class") is { } type
            ? file.Read<string>(type).FirstOrDefault() ?? ""
            : "";

    private List<MatValue> Items(IH5Dataset references, int depth) =>
        [
            .. file.Read<NativeObjectReference1>(references)
                .Select(reference => Value(file.Guarded(() => file.Root.Get(reference)), depth + 1)),
        ];

    // In a struct array each field is a list of references with no class of its own.
    private MatStruct Struct(IH5Group group, IH5Attribute[] attributes, int depth)
    {
        var order = Array.Find(attributes, attribute => attribute.Name == "MATLAB_fields")
            is { Type.Class: H5DataTypeClass.VariableLength } listed
            ? file.Read<string[]?>(listed)
                .Select(letters => string.Concat(letters ?? []))
                .Index()
                .DistinctBy(field => field.Item)
                .ToDictionary(field => field.Item, field => field.Index)
            : [];
        IH5Object[] fields = [.. file.Children(group).OrderBy(field => order.GetValueOrDefault(field.Name))];
        IH5Dataset[] lists =
        [
            .. fields
                .OfType<IH5Dataset>()
                .Where(field => field.Type.Class == H5DataTypeClass.Reference && ClassIn(file.Attributes(field)) == ""),
        ];
        if (lists.Length == 0)
        {
            return MatStruct.Of(fields.Select(field => (field.Name, Value(field, depth + 1))));
        }

        return lists.Length == fields.Length && lists.All(list => Shape(list).SequenceEqual(Shape(lists[0])))
            ? new MatStruct(
                Shape(lists[0]),
                [.. lists.Select(list => (list.Name, (IReadOnlyList<MatValue>)Items(list, depth)))]
            )
            : throw Damage.Because($"the fields of '{group.Name}' differ in length");
    }

    private MatValue Numbers(IH5Dataset dataset)
    {
        bool isComplex = dataset.Type.Class == H5DataTypeClass.Compound;
        if (
            Hdf5File.NumberTypeOf(isComplex ? dataset.Type.Compound.Members[0].Type : dataset.Type) is not { } type
            || type.Bytes > dataset.Type.Size
        )
        {
            return new MatUnreadable(Shape(dataset), "values that are neither numbers nor text");
        }

        var bytes = new Lazy<byte[]>(() => file.Bytes(dataset));
        Func<int, double>? read = null;
        return new MatNumbers(Shape(dataset), index => (read ??= type.In(bytes.Value, 0, dataset.Type.Size))(index))
        {
            IsUInt32 = type is { Kind: 'u', Bytes: 4 },
            IsComplex = isComplex,
            Bytes = () => bytes.Value,
        };
    }
}
