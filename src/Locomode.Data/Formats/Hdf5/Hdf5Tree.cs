using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>A group, a dataset or a named type, under the name by which it was reached.</summary>
internal sealed record Hdf5Object(string Name, long Address, ObjectHeader Header)
{
    public bool IsGroup => Header.Has(MessageType.SymbolTable) || Header.Has(MessageType.LinkInfo);
}

/// <summary>An HDF5 file's groups, datasets and attributes. It never opens another file.</summary>
internal sealed class Hdf5Tree(Hdf5File file)
{
    // HDF5's own limit.
    private const int MostSoftLinks = 16;

    private readonly Dictionary<long, ILookup<string, Link>> _links = [];
    private readonly GlobalHeap _heap = new(file);
    private readonly ChunkReader _chunks = new(file);

    public Allowance Allowance => file.Allowance;

    public Hdf5Object Root { get; } = new("/", file.RootAddress, new ObjectHeader(file, file.RootAddress));

    /// <summary>A group's members. One is null if its link is broken or leads to another file.</summary>
    public IEnumerable<(string Name, Hdf5Object? Item)> Members(Hdf5Object group)
    {
        foreach (var link in Links(group).SelectMany(named => named))
        {
            int softLinksLeft = MostSoftLinks;
            var item = Follow(group, link, ref softLinksLeft);
            yield return (link.Name, item is null ? null : item with { Name = link.Name });
        }
    }

    public Hdf5Object At(string name, long address) => new(name, address, new ObjectHeader(file, address));

    /// <summary>Where each of an array of references points.</summary>
    public IEnumerable<long> Addresses(Hdf5Array references)
    {
        for (var addresses = file.Over(references.Bytes.Value); addresses.Left > 0;)
        {
            yield return addresses.Part(references.Type.Size).Address();
        }
    }

    /// <summary>Null if it is not a dataset.</summary>
    public Hdf5Array? Dataset(Hdf5Object item)
    {
        if (!item.Header.Has(MessageType.Layout) && !item.Header.Has(MessageType.Dataspace))
        {
            return item.IsGroup || item.Header.Has(MessageType.Datatype)
                ? null
                : throw Damage.Because($"'{item.Name}' is neither a group nor a dataset");
        }

        var storage = new DataLayout(file, item.Name, item.Header);
        return new Hdf5Array(item.Name, storage.Space.Shape, storage.Type, file.Later(() => storage.Read(_chunks)))
        {
            IsElsewhere = storage.IsElsewhere,
        };
    }

    public List<Hdf5Array> Attributes(Hdf5Object owner) =>
        [
            .. owner.Header.All(MessageType.Attribute).Select(Attribute),
            .. AttributesInHeap(owner.Header.Find(MessageType.AttributeInfo)),
        ];

    /// <summary>The texts of an array, or of a field of its records, whichever way they are stored.</summary>
    /// <param name="array">The array.</param>
    /// <param name="type">The type of one text.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="place">Where each lies in the array's bytes.</param>
    public Func<int, string> Texts(Hdf5Array array, Datatype type, double count, Func<int, int> place)
    {
        if (type.Kind == DataKind.Text)
        {
            return index => Cursor.Decode(array.Bytes.Value.AsSpan(place(index), type.Size));
        }

        var texts = file.Later(() =>
        {
            byte[] pointers = array.Bytes.Value;
            string[] all = new string[Allowance.Take(count, 8)];
            for (int index = 0; index < all.Length; index++)
            {
                all[index] = _heap.Text(file.Over(pointers.AsMemory(place(index), type.Size)));
            }

            return all;
        });
        return index => texts.Value[index];
    }

    private ILookup<string, Link> Links(Hdf5Object group)
    {
        if (!_links.TryGetValue(group.Address, out var links))
        {
            links = _links[group.Address] = Link.AllIn(file, group.Header).ToLookup(link => link.Name);
        }

        return links;
    }

    private Hdf5Object? Follow(Hdf5Object group, Link link, ref int softLinksLeft)
    {
        if (link.Address is long address)
        {
            return At(link.Name, address);
        }

        if (link.Path is null || softLinksLeft-- == 0)
        {
            return null;
        }

        Allowance.Take(link.Path.Length, 16);
        var item = link.Path.StartsWith('/') ? Root : group;
        foreach (string name in link.Path.Split('/').Where(name => name is not ("" or ".")))
        {
            var next = Links(item)[name].FirstOrDefault();
            item = next is null ? null : Follow(item, next, ref softLinksLeft);
            if (item is null)
            {
                return null;
            }
        }

        return item;
    }

    private IEnumerable<Hdf5Array> AttributesInHeap(Cursor? info)
    {
        const int IdBytes = 8;
        if (FractalHeap.NamedIn(file, info, orderBytes: 2) is not var (heap, records))
        {
            return [];
        }

        return records
            .Select(record => (Id: record.Part(IdBytes), IsShared: (record.Byte() & 2) != 0))
            .Select(found => found.IsShared ? throw ObjectHeader.SharedTable(file) : Attribute(heap.Object(found.Id)))
            .OrderBy(attribute => attribute.Name, StringComparer.Ordinal);
    }

    private Hdf5Array Attribute(Cursor message)
    {
        // What an attribute costs in memory beyond its data.
        Allowance.Take(1, 256);
        int version = message.Byte();
        int flags = message.Byte();
        var (nameBytes, typeBytes, spaceBytes) = (message.Word(), message.Word(), message.Word());
        message.Skip(version == 3 ? 1 : 0);
        string name = Field(nameBytes).Text(nameBytes);
        var type = Datatype.Read(Unshared(Field(typeBytes), 1, MessageType.Datatype), Allowance);
        int[] shape = Dataspace.Read(Unshared(Field(spaceBytes), 2, MessageType.Dataspace), Allowance).Shape;
        double length = Math.Min(Allowance.Count(shape) * type.Size, int.MaxValue);
        var bytes = message.Take((long)length);
        return new Hdf5Array(name, shape, type, new(bytes.ToArray));

        Cursor Field(int size) => message.Part(version == 1 ? (size + 7) & ~7 : size);

        Cursor Unshared(Cursor field, int flag, MessageType kind) =>
            version > 1 && (flags & flag) != 0 ? ObjectHeader.Shared(file, field, kind) : field;
    }
}
