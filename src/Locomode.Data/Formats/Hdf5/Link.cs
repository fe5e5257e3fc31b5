namespace Locomode.Data.Formats.Hdf5;

/// <summary>A member of a group. With neither an address nor a path, it leads to another file.</summary>
/// <param name="Name">Its name in the group.</param>
/// <param name="Address">Where its header is.</param>
/// <param name="Path">Instead, the path of what it stands for.</param>
/// <param name="Order">When it was made, if the file keeps that.</param>
internal sealed record Link(string Name, long? Address, string? Path = null, long Order = 0)
{
    // What a link costs in memory beyond its letters.
    private const int LinkBytes = 128;

    /// <summary>A group's links, in whichever of the three ways it keeps them.</summary>
    public static List<Link> AllIn(Hdf5File file, ObjectHeader group)
    {
        var links = group.Find(MessageType.SymbolTable) is { } table
            ? InSymbolTable(file, table)
            : group.All(MessageType.Link).Select(Read).Concat(InHeap(file, group.Find(MessageType.LinkInfo)));
        List<Link> all = [];
        foreach (var link in links)
        {
            file.Allowance.Take(LinkBytes + (2.0 * (link.Name.Length + (link.Path?.Length ?? 0))), 1);
            file.Allowance.CheckCount(all.Count);
            all.Add(link);
        }

        return all;
    }

    private static Link Read(Cursor message)
    {
        int flags = message.Skip(1).Byte();
        int kind = (flags & 8) != 0 ? message.Byte() : 0;
        long order = (flags & 4) != 0 ? message.Number(8) : 0;
        message.Skip((flags & 0x10) != 0 ? 1 : 0);
        string name = message.Text(message.Number(1 << (flags & 3)));
        return kind switch
        {
            0 => new Link(name, message.Address(), null, order),
            1 => new Link(name, null, message.Text(message.Word()), order),
            _ => new Link(name, null, null, order),
        };
    }

    // The index is in the order of the names' hashes, which means nothing to a reader.
    private static IEnumerable<Link> InHeap(Hdf5File file, Cursor? info)
    {
        if (FractalHeap.NamedIn(file, info, orderBytes: 8) is not var (heap, records))
        {
            return [];
        }

        // Sorting holds them all, so no more are taken than will show that there are too many.
        return records
            .Take(Limits.Arrays + 2)
            .Select(record => Read(heap.Object(record.Skip(4))))
            .OrderBy(link => link.Order)
            .ThenBy(link => link.Name, StringComparer.Ordinal);
    }

    private static IEnumerable<Link> InSymbolTable(Hdf5File file, Cursor table)
    {
        const int SoftLink = 2;
        long tree = table.Address();
        var heap = file.At(table.Address(), 8 + (2 * file.LengthBytes) + file.AddressBytes).Expect("HEAP"u8);
        long namesLength = heap.Skip(4).Length();
        var names = file.At(heap.Skip(file.LengthBytes).Address(), namesLength);
        int entryBytes = file.LengthBytes + file.AddressBytes + 24;
        foreach (var (_, address) in new BTreeV1(file, file.LengthBytes).Entries(tree))
        {
            int count = file.At(address, 8).Expect("SNOD"u8).Skip(2).Word();
            for (var node = file.At(address + 8, count * entryBytes); node.Left > 0;)
            {
                var entry = node.Part(entryBytes);
                string name = NameAt(entry.Length());
                long? header = entry.OptionalAddress();
                yield return entry.Number(4) == SoftLink
                    ? new Link(name, null, NameAt(entry.Skip(4).Number(4)))
                    : new Link(name, header);
            }
        }

        string NameAt(long offset) => names.Again().Skip(offset).Name();
    }
}
