using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Puts data sets together from their chunks, in two buffers that serve the whole file.</summary>
internal sealed class ChunkReader(Hdf5File file)
{
    private ReusedBuffer _buffer = new(file.Allowance);
    private ReusedBuffer _spare = new(file.Allowance);
    private ArraySegment<byte> _bytes;

    public void Read(ChunkIndex index, Filters filters, byte[] values)
    {
        foreach (var chunk in index.Chunks())
        {
            file.Allowance.TakeWork(index.ChunkBytes);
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

        _bytes = _buffer.Take(chunk.Length);
        file.Fill(chunk.Address, _bytes);
        foreach (var filter in filters.ToUndo(chunk.SkippedFilters))
        {
            var plain = _spare.Take(room);
            _bytes = plain[..filters.Undo(filter, _bytes, plain)];
            (_buffer, _spare) = (_spare, _buffer);
        }

        if (_bytes.Count != index.ChunkBytes)
        {
            throw Damage.Because("a chunk is not as long as it says");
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
