using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Puts datasets together from their chunks, in buffers that serve the whole file.</summary>
internal sealed class ChunkReader(Hdf5File file)
{
    // Some filters add a head or a checksum.
    private const int Slack = 256;

    private readonly ReusedBuffer _stored = new(file.Allowance);
    private readonly ReusedBuffer[] _decompressed = [new(file.Allowance), new(file.Allowance)];
    private ArraySegment<byte> _bytes;
    private bool _isShuffled;

    public void Read(ChunkIndex index, FilterPipeline filters, byte[] values)
    {
        foreach (var chunk in index.Chunks())
        {
            file.Allowance.TakeWork(index.ChunkBytes);
            var axes = Enumerable.Range(0, index.Shape.Length);
            if (axes.Any(axis => chunk.Offsets[axis] % index.ChunkShape[axis] != 0))
            {
                throw Damage.Because("a chunk is out of place");
            }

            // A logger may have written further than it has yet stated.
            if (axes.Any(axis => chunk.Offsets[axis] >= index.Shape[axis]))
            {
                continue;
            }

            bool isAtEdge = axes.Any(axis => chunk.Offsets[axis] + index.ChunkShape[axis] > index.Shape[axis]);
            Decompress(isAtEdge && index.HasPlainEdges ? chunk with { FilterMask = -1 } : chunk, index, filters);
            Copy(index, chunk.Offsets, values, axis: 0, from: 0, to: 0);
        }
    }

    private void Decompress(Chunk chunk, ChunkIndex index, FilterPipeline filters)
    {
        // Compression can make noise a little longer.
        if (chunk.Length > (1.125 * index.ChunkBytes) + Slack)
        {
            throw Damage.Because("a chunk is stored in more bytes than it holds");
        }

        _bytes = _stored.Take(chunk.Length);
        file.Fill(chunk.Address, _bytes);

        // A logger's chunks can be far larger than its data, so the usual filters get by with one such buffer.
        List<Filter> steps = [.. filters.ToUndo(chunk.FilterMask)];
        _isShuffled = steps is [.., var last] && last.Shuffles(index.ValueBytes);
        int turn = 0;
        foreach (var filter in steps.SkipLast(_isShuffled ? 1 : 0))
        {
            _bytes = filters.Undo(filter, _bytes, () =>
                _decompressed[turn++ % 2].Take((double)index.ChunkBytes + Slack)
            );
        }

        if (_bytes.Count != index.ChunkBytes)
        {
            throw Damage.Because("a chunk is not as long as it says");
        }
    }

    // A chunk at the edge is stored whole, and only the part within the dataset is taken.
    private void Copy(ChunkIndex index, long[] offsets, byte[] values, int axis, int from, int to)
    {
        int length = Math.Min(index.ChunkShape[axis], index.Shape[axis] - (int)offsets[axis]);
        from *= index.ChunkShape[axis];
        to = (to * index.Shape[axis]) + (int)offsets[axis];
        if (axis == index.Shape.Length - 1)
        {
            int size = index.ValueBytes;
            var row = values.AsSpan(to * size, length * size);
            if (_isShuffled)
            {
                ByteShuffle.Undo(_bytes, size, from, row);
            }
            else
            {
                _bytes.AsSpan(from * size, row.Length).CopyTo(row);
            }

            return;
        }

        for (int step = 0; step < length; step++)
        {
            Copy(index, offsets, values, axis + 1, from + step, to + step);
        }
    }
}
