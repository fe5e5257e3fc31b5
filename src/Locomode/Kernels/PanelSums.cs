using System.Runtime.CompilerServices;

namespace Locomode.Kernels;

/// <summary>
/// Two vectors of an <see cref="AffineMap"/>'s outputs while they are being summed, held in registers. Four inputs at a
/// time go into separate sums, because one sum would wait on each multiply-add in turn.
/// </summary>
internal unsafe struct PanelSums<TLanes, TVector>
    where TLanes : ILanes<TVector>
    where TVector : struct
{
    private const int Width = AffineMap.PanelWidth;

    private float* _row;
    private TVector _left0;
    private TVector _left1;
    private TVector _left2;
    private TVector _left3;
    private TVector _right0;
    private TVector _right1;
    private TVector _right2;
    private TVector _right3;

    /// <param name="bias">These outputs' place in their panel's first row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PanelSums(float* bias)
    {
        _left0 = TLanes.Load(bias);
        _right0 = TLanes.Load(bias + TLanes.Count);
        _row = bias + Width;
    }

    public readonly TVector Left
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Add(TLanes.Add(_left0, _left1), TLanes.Add(_left2, _left3));
    }

    public readonly TVector Right
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Add(TLanes.Add(_right0, _right1), TLanes.Add(_right2, _right3));
    }

    /// <summary>Takes the next inputs, whose count is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFours(float* input, nint count)
    {
        for (float* end = input + count; input < end; input += 4, _row += 4 * Width)
        {
            Add(input, _row, ref _left0, ref _right0);
            Add(input + 1, _row + Width, ref _left1, ref _right1);
            Add(input + 2, _row + (2 * Width), ref _left2, ref _right2);
            Add(input + 3, _row + (3 * Width), ref _left3, ref _right3);
        }
    }

    /// <summary>The same for these sums and another's, reading each weight once for both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFours(float* input, nint count, ref PanelSums<TLanes, TVector> other, float* its)
    {
        for (float* end = input + count; input < end; input += 4, its += 4, _row += 4 * Width)
        {
            Add(input, its, _row, ref _left0, ref _right0, ref other._left0, ref other._right0);
            Add(input + 1, its + 1, _row + Width, ref _left1, ref _right1, ref other._left1, ref other._right1);
            Add(input + 2, its + 2, _row + (2 * Width), ref _left2, ref _right2, ref other._left2, ref other._right2);
            Add(input + 3, its + 3, _row + (3 * Width), ref _left3, ref _right3, ref other._left3, ref other._right3);
        }
    }

    /// <summary>Puts the sums aside unfinished, as four floats for each output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Keep(float* kept)
    {
        TLanes.Store(_left0, kept);
        TLanes.Store(_left1, kept + TLanes.Count);
        TLanes.Store(_left2, kept + (2 * TLanes.Count));
        TLanes.Store(_left3, kept + (3 * TLanes.Count));
        TLanes.Store(_right0, kept + (4 * TLanes.Count));
        TLanes.Store(_right1, kept + (5 * TLanes.Count));
        TLanes.Store(_right2, kept + (6 * TLanes.Count));
        TLanes.Store(_right3, kept + (7 * TLanes.Count));
    }

    /// <summary>Takes up sums that were kept after this many inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resume(float* kept, nint inputs)
    {
        _left0 = TLanes.Load(kept);
        _left1 = TLanes.Load(kept + TLanes.Count);
        _left2 = TLanes.Load(kept + (2 * TLanes.Count));
        _left3 = TLanes.Load(kept + (3 * TLanes.Count));
        _right0 = TLanes.Load(kept + (4 * TLanes.Count));
        _right1 = TLanes.Load(kept + (5 * TLanes.Count));
        _right2 = TLanes.Load(kept + (6 * TLanes.Count));
        _right3 = TLanes.Load(kept + (7 * TLanes.Count));
        _row += inputs * Width;
    }

    /// <summary>Takes the next input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOne(float* input)
    {
        Add(input, _row, ref _left0, ref _right0);
        _row += Width;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float* input, float* row, ref TVector left, ref TVector right)
    {
        var value = TLanes.Broadcast(input);
        left = TLanes.MultiplyAdd(value, TLanes.Load(row), left);
        right = TLanes.MultiplyAdd(value, TLanes.Load(row + TLanes.Count), right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        float* input,
        float* otherInput,
        float* row,
        ref TVector left,
        ref TVector right,
        ref TVector otherLeft,
        ref TVector otherRight
    )
    {
        var leftWeights = TLanes.Load(row);
        var rightWeights = TLanes.Load(row + TLanes.Count);
        var value = TLanes.Broadcast(input);
        left = TLanes.MultiplyAdd(value, leftWeights, left);
        right = TLanes.MultiplyAdd(value, rightWeights, right);
        value = TLanes.Broadcast(otherInput);
        otherLeft = TLanes.MultiplyAdd(value, leftWeights, otherLeft);
        otherRight = TLanes.MultiplyAdd(value, rightWeights, otherRight);
    }
}
