using System.Runtime.CompilerServices;

namespace Locomode.Kernels;

/// <summary>Zeroed floats that start on a cache line, because a 512-bit load across two lines costs double.</summary>
internal readonly struct AlignedFloats
{
    public const int FloatsPerLine = 16;

    private readonly float[] _array;
    private readonly int _start;

    public unsafe AlignedFloats(int length)
    {
        _array = GC.AllocateArray<float>(length + FloatsPerLine, pinned: true);
        nuint position = (nuint)Unsafe.AsPointer(ref _array[0]) / sizeof(float);
        _start = (int)((FloatsPerLine - (position % FloatsPerLine)) % FloatsPerLine);
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => _array.AsSpan(_start, Length);

    /// <summary>The floats never move, so this holds for as long as they are kept.</summary>
    public unsafe float* Start => (float*)Unsafe.AsPointer(ref _array[_start]);

    public static int WholeLines(int length) => (length + FloatsPerLine - 1) / FloatsPerLine * FloatsPerLine;
}
