namespace Locomode.Data.Recordings;

/// <summary>Gathers values in blocks, since a list that doubles would touch three times their memory.</summary>
internal sealed class ValueBlocks
{
    private const int BlockLength = 1 << 15;

    private readonly List<float[]> _blocks = [];

    public int Count { get; private set; }

    public void AddRange(ReadOnlySpan<float> values)
    {
        while (!values.IsEmpty)
        {
            int used = Count % BlockLength;
            if (used == 0)
            {
                _blocks.Add(GC.AllocateUninitializedArray<float>(BlockLength));
            }

            int taken = Math.Min(values.Length, BlockLength - used);
            values[..taken].CopyTo(_blocks[^1].AsSpan(used));
            values = values[taken..];
            Count += taken;
        }
    }

    public float[] ToArray()
    {
        float[] all = GC.AllocateUninitializedArray<float>(Count);
        foreach (var (index, block) in _blocks.Index())
        {
            var rest = all.AsSpan(index * BlockLength);
            block.AsSpan(0, Math.Min(BlockLength, rest.Length)).CopyTo(rest);
        }

        return all;
    }
}
