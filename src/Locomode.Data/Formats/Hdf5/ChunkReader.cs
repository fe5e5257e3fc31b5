using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Puts data sets together from their chunks, in two buffers that serve the whole file.</summary>
internal sealed class ChunkReader(Hdf5File file)
{
    // Unpacking takes time even where little of a chunk is kept, so each is charged this much and a share of its size.
    private const int LeastCharge = 128;
    private const double ChargedShare = 1.0 / 16;

    private byte[] _bytes = [];
    private byte[] _spare = [];

    public void Read(ChunkIndex index, Filters filters, byte[] values)
    {
        foreach (var chunk in index.Chunks())
        {
            file.Allowance.Take(LeastCharge + (ChargedShare * index.ChunkBytes), 1);
            var axes = Enumerable.Range(0, index.Shape.Length);
            if (axes.Any(axis => chunk.Corner[axis] % index.ChunkShape[axis] != 0))
            {
                throw Damage.Because("a chunk is out of place");
            }

            // A logger may have written further than it has yet stated.
            if (axes.Any(axis => chunk.Corner[axis] >= index.Shape[axis]))
            {
                continue;
            }

            bool isAtEdge = axes.Any(axis => chunk.Corner[axis] + index.ChunkShape[axis] > index.Shape[axis]);
            Unpack(isAtEdge && index.HasPlainEdges ? chunk with { SkippedFilters = -1 } : chunk, index, filters);
            Copy(index, chunk.Corner, values, axis: 0, from: 0, to: 0);
        }
    }

    private void Unpack(Chunk chunk, ChunkIndex index, Filters filters)
    {
        // Packing can make noise a little longer, and some filters add a head or a checksum.
        double room = (1.125 * index.ChunkBytes) + 256;
        if (chunk.Length > room)
        {
            throw Damage.Because("a chunk is stored in more bytes than it holds");
        }

        Reserve(ref _bytes, chunk.Length);
        int length = (int)chunk.Length;
        file.Fill(chunk.Address, _bytes.AsSpan(0, length));
        foreach (var filter in filters.ToUndo(chunk.SkippedFilters))
        {
            Reserve(ref _spare, room);
            length = filters.Undo(filter, new ArraySegment<byte>(_bytes, 0, length), _spare.AsSpan(0, (int)room));
            (_bytes, _spare) = (_spare, _bytes);
        }

        if (length != index.ChunkBytes)
        {
            throw Damage.Because("a chunk is not as long as it says");
        }
    }

    private void Reserve(ref byte[] buffer, double length)
    {
        if (buffer.Length < (long)length)
        {
            // Some room to spare, or each slightly longer chunk would be charged for a buffer of its own.
            double roomy = Math.Max(length, Math.Min(1.25 * buffer.Length, Array.MaxLength));
            buffer = new byte[file.Allowance.Take(roomy, 1)];
        }
    }

    // A chunk at the edge is stored whole, and only the part within the data set is taken.
    private void Copy(ChunkIndex index, long[] corner, byte[] values, int axis, int from, int to)
    {
        int length = Math.Min(index.ChunkShape[axis], index.Shape[axis] - (int)corner[axis]);
        from *= index.ChunkShape[axis];
        to = (to * index.Shape[axis]) + (int)corner[axis];
        if (axis == index.Shape.Length - 1)
        {
            int size = index.ValueBytes;
            _bytes.AsSpan(from * size, length * size).CopyTo(values.AsSpan(to * size));
            return;
        }

        for (int step = 0; step < length; step++)
        {
            Copy(index, corner, values, axis + 1, from + step, to + step);
        }
    }
}
