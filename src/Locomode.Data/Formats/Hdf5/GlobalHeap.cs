using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>The heaps that hold text of any length. A value of that type only points into one.</summary>
internal sealed class GlobalHeap(Hdf5File file)
{
    // A heap, and each object in it, starts with eight bytes about itself and eight for its size.
    private const int HeadBytes = 16;

    private readonly Dictionary<long, Dictionary<long, ReadOnlyMemory<byte>>> _heaps = [];
    private readonly SharedTexts _texts = new(file.Allowance);

    public string Text(Cursor pointer)
    {
        long length = pointer.Number(4);
        if (length == 0)
        {
            return "";
        }

        long address = pointer.Address();
        if (!_heaps.TryGetValue(address, out var heap))
        {
            heap = _heaps[address] = Objects(address);
        }

        if (!heap.TryGetValue(pointer.Number(4), out var stored) || length > stored.Length)
        {
            throw Damage.Because("a text is not in its heap");
        }

        return _texts.Of(stored.Span[..(int)length].TrimEnd((byte)0));
    }

    private Dictionary<long, ReadOnlyMemory<byte>> Objects(long address)
    {
        long heapBytes = file.At(address, HeadBytes).Expect("GCOL"u8).Skip(4).Length();
        var heap = file.At(address + HeadBytes, heapBytes - HeadBytes);
        Dictionary<long, ReadOnlyMemory<byte>> objects = [];
        while (heap.Left >= HeadBytes)
        {
            var head = heap.Part(HeadBytes);
            int number = head.Word();

            // Number 0 is the free space at the end.
            if (number == 0)
            {
                break;
            }

            long length = head.Skip(6).Length();
            objects[number] = length <= heap.Left ? heap.Take(length) : throw Damage.Because("a text is too long");
            heap.Skip(Math.Min(heap.Left, -length & 7));
        }

        return objects;
    }
}
