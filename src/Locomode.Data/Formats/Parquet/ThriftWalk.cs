using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// Walks Parquet's metadata, which is in Thrift's compact protocol, without keeping it. The library believes every
/// size and depth that it finds there, so they are checked here first.
/// </summary>
internal sealed class ThriftWalk(Stream stream, Allowance allowance)
{
    private const int List = 9;
    private const int Struct = 12;
    private const int SchemaField = 2;
    private const int ChildrenField = 5;

    /// <summary>Checks the footer, whose length stands before the file's last four bytes.</summary>
    /// <returns>Where it starts.</returns>
    public long CheckFooter()
    {
        stream.Position = Math.Max(0, stream.Length - 8);
        byte[] end = allowance.Read(stream, 8);
        long start = stream.Length - 8 - BitConverter.ToUInt32(end);
        stream.Position =
            end.AsSpan(4).SequenceEqual("PAR1"u8) && start >= 4 ? start : throw new EndOfStreamException();
        Fields(0, isFooter: true);
        return start;
    }

    /// <summary>Charges for what the pages of one column in one group of rows unpack to.</summary>
    public void CheckPages(long start, long length, long values)
    {
        stream.Position = start;
        for (long found = 0; found < values;)
        {
            var page = Fields(0);
            long packed = page.GetValueOrDefault(3);

            // Fields 5 and 8 describe a page of data and 7 a dictionary. Each starts with its number of values.
            long inPage = page.GetValueOrDefault(5) + page.GetValueOrDefault(8);
            found += inPage;
            if (
                packed < 0
                || inPage < 0
                || found > values
                || stream.Position + packed > Math.Min(start + length + 100, stream.Length)
            )
            {
                throw Damage.Because("a page does not fit its column");
            }

            allowance.Take(page.GetValueOrDefault(2), 1);
            allowance.Take(page.GetValueOrDefault(7), 1);
            stream.Position += packed;
        }
    }

    // The whole numbers of a struct by field. An inner struct stands for its own first field.
    private Dictionary<long, long> Fields(int depth, bool isFooter = false)
    {
        Dictionary<long, long> fields = [];
        long id = 0;
        for (int head = Byte(); head != 0; head = Byte())
        {
            id = head >> 4 == 0 ? Signed() : id + (head >> 4);
            if (depth == 0 && isFooter && id == SchemaField)
            {
                CheckSchema(head & 15);
                continue;
            }

            fields[id] = (head & 15) is 1 or 2 ? 0 : Value(head & 15, depth + 1);
        }

        return fields;
    }

    // The schema is a flat list in which each group counts its children, and the library recurses over it.
    private void CheckSchema(int type)
    {
        var open = new Stack<long>();
        for (
            long elements = type == List ? ListLength(Byte()) : throw Damage.Because("it has no schema");
            elements > 0;
            elements--
        )
        {
            allowance.Enter(open.Count);
            if (open.TryPop(out long left))
            {
                open.Push(left - 1);
            }

            open.Push(Fields(1).GetValueOrDefault(ChildrenField));
            while (open.TryPeek(out left) && left <= 0)
            {
                open.Pop();
            }
        }
    }

    private long ListLength(int head) => Size(head >> 4 == 15 ? Unsigned() : (ulong)(head >> 4));

    private long Value(int type, int depth)
    {
        allowance.CheckDepth(depth);
        switch (type)
        {
            case 1 or 2 or 3:
                return Byte();
            case 4 or 5 or 6:
                return Signed();
            case 7 or 8:
                long bytes = type == 7 ? 8 : Size(Unsigned());
                stream.Position += bytes;
                return 0;
            case List or 10:
                int head = Byte();
                for (long left = ListLength(head); left > 0; left--)
                {
                    Value(head & 15, depth + 1);
                }

                return 0;
            case Struct:
                return Fields(depth).GetValueOrDefault(1);
            default:
                throw Damage.Because("its description of itself cannot be read");
        }
    }

    private long Size(ulong stated) =>
        stated <= (ulong)Math.Max(0, stream.Length - stream.Position)
            ? (long)stated
            : throw Damage.Because("a size is larger than the file");

    private int Byte() => stream.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();

    private ulong Unsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            int part = Byte();
            value |= (ulong)(part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value;
            }
        }

        throw Damage.Because("a number has no end");
    }

    private long Signed()
    {
        ulong zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }
}
