using Locomode.Data.Files;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// Reads a chunked data set one chunk at a time. Left to itself the library goes row by row, and unpacks a chunk again
/// for each row once a row's chunks outgrow its cache. So it is asked for one value of each chunk, with this as the
/// cache, which is thereby shown every chunk once and in order.
/// </summary>
/// <param name="dataset">The data set.</param>
/// <param name="beforeChunk">Called before each is read.</param>
internal sealed class ChunkGatherer(NativeDataset dataset, Action beforeChunk) : IReadingChunkCache
{
    private readonly int[] _shape = Hdf5File.Shape(dataset.Space);
    private readonly int[] _chunk = [.. dataset.Layout.Chunks.Take(dataset.Space.Rank).Select(length => (int)length)];
    private readonly int _valueBytes = dataset.Type.Size;
    private byte[] _bytes = [];
    private (ulong Index, Memory<byte> Bytes)? _last;
    private int _gathered;

    /// <summary>How many chunks lie along each axis.</summary>
    public int[] Grid => field ??= [.. _shape.Zip(_chunk, (length, chunk) => ((length - 1) / chunk) + 1)];

    public byte[] Read()
    {
        _bytes = new byte[(int)Allowance.Count(_shape) * _valueBytes];
        var corners = new HyperslabSelection(
            _shape.Length,
            starts: new ulong[_shape.Length],
            strides: Array.ConvertAll(_chunk, length => (ulong)length),
            counts: Array.ConvertAll(Grid, count => (ulong)count),
            blocks: Array.ConvertAll(_chunk, _ => 1UL)
        );
        dataset.Read<byte[]>(new H5DatasetAccess(ChunkCache: this), corners);
        return _gathered == Allowance.Count(Grid) ? _bytes : throw Damage.Because($"'{dataset.Name}' lacks chunks");
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        if (_last?.Index != chunkIndex)
        {
            beforeChunk();
            _last = (chunkIndex, chunkReader());
            int[] corner = new int[_shape.Length];
            for (int axis = corner.Length - 1, rest = _gathered++; axis >= 0; rest /= Grid[axis--])
            {
                corner[axis] = rest % Grid[axis] * _chunk[axis];
            }

            Copy(_last.Value.Bytes.Span, corner, 0, 0, 0);
        }

        return _last!.Value.Bytes;
    }

    // A chunk at the edge is stored whole, and only the part within the data set is taken.
    private void Copy(ReadOnlySpan<byte> chunk, int[] corner, int axis, int from, int to)
    {
        int length = Math.Min(_chunk[axis], _shape[axis] - corner[axis]);
        from *= _chunk[axis];
        to = (to * _shape[axis]) + corner[axis];
        if (axis == _shape.Length - 1)
        {
            chunk.Slice(from * _valueBytes, length * _valueBytes).CopyTo(_bytes.AsSpan(to * _valueBytes));
            return;
        }

        for (int step = 0; step < length; step++)
        {
            Copy(chunk, corner, axis + 1, from + step, to + step);
        }
    }
}
