namespace Locomode.Data.Recordings;

/// <summary>Gathers values in blocks, since a list that doubles would touch three times their memory.</summary>
/// <param name="expected">How many there will be, if that is known. They then need no second copy.</param>
internal sealed class ValueBlocks<T>(int? expected)
{
    private const int BlockLength = 1 << 15;

    private readonly List<T[]> _blocks = [];
    private T[] _last = [];
    private int _used;

    public int Count { get; private set; }

    public void Add(T value) => AddRange(new ReadOnlySpan<T>(in value));

    public void AddRange(ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty)
        {
            if (_used == _last.Length)
            {
                _last = GC.AllocateUninitializedArray<T>(
                    _blocks.Count == 0 && expected > 0 ? expected.Value : BlockLength
                );
                _blocks.Add(_last);
                _used = 0;
            }

            int taken = Math.Min(values.Length, _last.Length - _used);
            values[..taken].CopyTo(_last.AsSpan(_used));
            values = values[taken..];
            _used += taken;
            Count += taken;
        }
    }

    /// <summary>Hands over the values, and lets go of the blocks.</summary>
    public T[] Take()
    {
        T[] all = _blocks.Count == 1 && _used == _last.Length ? _last : GC.AllocateUninitializedArray<T>(Count);
        var rest = all.AsSpan();
        foreach (T[] block in _blocks.Where(block => block != all))
        {
            int length = Math.Min(block.Length, rest.Length);
            block.AsSpan(0, length).CopyTo(rest);
            rest = rest[length..];
        }

        _blocks.Clear();
        (_last, _used, Count) = ([], 0, 0);
        return all;
    }
}
