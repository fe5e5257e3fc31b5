namespace Locomode.Learning.Numerics.Networks;

/// <summary>Where the operands of one tile of a matrix product lie.</summary>
internal record struct TileShape(
    int LastRow,
    int RowStep,
    int DepthStep,
    int Depth,
    int RightStride,
    int SumStride,
    bool IsFresh
)
{
    public readonly nint LeftRow(int row) => (nint)Math.Min(row, LastRow) * RowStep;

    public readonly nint SumRow(int row) => (nint)Math.Min(row, LastRow) * SumStride;
}
