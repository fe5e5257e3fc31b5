using System.Text;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using PureHDF;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Lists an HDF5 file's data sets and attributes. A data set is read when its first value is asked for.
/// </summary>
internal sealed class Hdf5Arrays(Hdf5File file)
{
    private const string Unknown = "values of a type that is not read";

    private readonly List<NamedArray> _arrays = [];

    public List<NamedArray> All()
    {
        Add(file.Root, []);
        return _arrays;
    }

    private static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String || Hdf5Internals.IsVariableText(type);

    private static double AsNumber(object? value) =>
        value switch
        {
            Half half => (double)half,
            IConvertible number and not string => number.ToDouble(null),
            _ => double.NaN,
        };

    private static string Decoded(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text);

    private static NamedArray WithValues(NamedArray array, IH5DataType type, Lazy<byte[]> bytes, Lazy<string?[]> texts)
    {
        // The library refuses to read big-endian attributes.
        if (Hdf5File.NumberTypeOf(type) is { } number && !(array.IsAttribute && number.IsBigEndian))
        {
            Func<int, double>? read = null;
            return Named(array with { Number = index => (read ??= number.In(bytes.Value))(index) }, type);
        }

        int size = type.Size;
        return type.Class == H5DataTypeClass.String && !array.IsAttribute
                ? array with
                {
                    Text = index => Decoded(bytes.Value.AsSpan(index * size, size)),
                }
            : IsText(type) ? array with { Text = index => texts.Value[index] }
            : array with { Unreadable = Unknown };
    }

    // An enumeration's values stand for its names, but h5py's FALSE and TRUE are a switch.
    private static NamedArray Named(NamedArray array, IH5DataType type)
    {
        if (type.Class != H5DataTypeClass.Enumerated)
        {
            return array;
        }

        var names = Hdf5Internals
            .Members(type)
            .Select(member => (Hdf5File.NumberTypeOf(type)!.Value.Read(member.Value), member.Name))
            .DistinctBy(member => member.Item1)
            .ToDictionary();
        var number = array.Number!;
        return names.ContainsValue("TRUE")
            ? array
            : array with
            {
                Number = null,
                Text = index => names.GetValueOrDefault(number(index)),
            };
    }

    private void Add(IH5Object item, string[] path)
    {
        file.Allowance.Enter(path.Length);
        if (item is IH5UnresolvedLink || Hdf5Internals.IsOutside(item, file.Root))
        {
            _arrays.Add(new NamedArray(path, []) { Unreadable = "a link that is broken or leads to another file" });
            return;
        }

        if (item is IH5Group group)
        {
            foreach (var child in file.Children(group))
            {
                Add(child, [.. path, child.Name]);
            }
        }
        else if (item is IH5Dataset dataset)
        {
            _arrays.AddRange(file.Guarded(() => Arrays(dataset, path)));
        }
        else
        {
            return;
        }

        foreach (var attribute in file.Attributes(item))
        {
            file.Allowance.Enter(path.Length);
            var array = new NamedArray([.. path, attribute.Name], Hdf5File.Shape(attribute.Space))
            {
                IsAttribute = true,
            };
            _arrays.Add(
                WithValues(
                    array,
                    attribute.Type,
                    new(() => file.Bytes(attribute)),
                    new(() => file.Read<string?>(attribute))
                )
            );
        }
    }

    private List<NamedArray> Arrays(IH5Dataset dataset, string[] path)
    {
        var array = new NamedArray(path, Hdf5File.Shape(dataset.Space));
        if (Hdf5Internals.IsStoredElsewhere(dataset))
        {
            return [array with { Unreadable = "values that are kept in another file" }];
        }

        var bytes = new Lazy<byte[]>(() => file.Bytes(dataset));
        if (dataset.Type.Class != H5DataTypeClass.Compound)
        {
            return [WithValues(array, dataset.Type, bytes, new(() => file.Read<string?>(dataset)))];
        }

        // Records that point to text elsewhere can be had only as objects, which take far more memory.
        var members = dataset.Type.Compound.Members;
        Lazy<Dictionary<string, object?>[]>? records = members.Any(member =>
            member.Type.Class == H5DataTypeClass.VariableLength
        )
            ? new(() =>
            {
                file.Allowance.Take(array.Count, 64 * members.Length);
                return file.Read<Dictionary<string, object?>>(dataset);
            })
            : null;
        return [.. members.Select(member => Member(array, member, dataset.Type.Size, bytes, records))];
    }

    // One field of an array of records, as a column of a table.
    private NamedArray Member(
        NamedArray whole,
        CompoundMember member,
        int recordBytes,
        Lazy<byte[]> bytes,
        Lazy<Dictionary<string, object?>[]>? records
    )
    {
        file.Allowance.Enter(whole.Path.Length + 1);
        var type = member.Type.Class == H5DataTypeClass.Array ? member.Type.Array.BaseType : member.Type;
        if (type.Size <= 0 || member.Offset < 0 || (long)member.Offset + member.Type.Size > recordBytes)
        {
            throw Damage.Because($"the field '{member.Name}' lies outside its record");
        }

        int size = type.Size;
        int width = member.Type.Size / size;
        var array = new NamedArray([.. whole.Path, member.Name], [.. whole.Shape, width])
        {
            IsInTable = whole.Shape is [> 1],
        };
        if (Hdf5File.NumberTypeOf(type) is { } number && (records is null || !number.IsBigEndian))
        {
            return Named(
                array with
                {
                    Number = records is null ? index => number.Read(At(index)) : index => AsNumber(Object(index)),
                },
                type
            );
        }

        return IsText(type)
            ? array with
            {
                Text = records is null ? index => Decoded(At(index)) : index => Object(index) as string,
            }
            : array with
            {
                Unreadable = Unknown,
            };

        object? Object(int index) =>
            records.Value[index / width].GetValueOrDefault(member.Name) switch
            {
                Array items => items.Cast<object?>().ElementAtOrDefault(index % width),
                var value => value,
            };

        ReadOnlySpan<byte> At(int index) =>
            bytes.Value.AsSpan((index / width * recordBytes) + member.Offset + (index % width * size), size);
    }
}
