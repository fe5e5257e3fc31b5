using Locomode.Data.Statistics;
using Locomode.Kernels;

namespace Locomode.Learning.Numerics.Networks;

/// <summary>
/// One thread's memory for a forward and a backward pass: the matrices, used again in each pass, and what each layer
/// keeps on the way forward for its way back.
/// </summary>
internal sealed class Tape
{
    private readonly List<AlignedFloats> _buffers = [];
    private readonly Stack<Matrix> _kept = new();
    private AlignedFloats _scratch;
    private int _rented;

    /// <summary>Where the backward pass adds its gradients.</summary>
    public IReadOnlyDictionary<Weights, Matrix> Gradients { get; private set; } = new Dictionary<Weights, Matrix>();

    /// <summary>The source of dropout while training; null while only predicting.</summary>
    public SeededRandom? Random { get; private set; }

    /// <summary>What a <see cref="JoinLayer"/> adds to its input in this pass.</summary>
    public Matrix SideInput { get; set; }

    public void Begin(IReadOnlyDictionary<Weights, Matrix>? gradients = null, SeededRandom? random = null)
    {
        Gradients = gradients ?? Gradients;
        Random = random;
        _rented = 0;
        _kept.Clear();
    }

    /// <summary>A matrix that holds anything, and is the caller's until the next <see cref="Begin"/>.</summary>
    public Matrix Rent(int rows, int columns)
    {
        if (_rented == _buffers.Count)
        {
            _buffers.Add(new AlignedFloats(rows * columns));
        }
        else if (_buffers[_rented].Length < rows * columns)
        {
            _buffers[_rented] = new AlignedFloats(rows * columns);
        }

        return new Matrix(_buffers[_rented++], 0, rows, columns, columns);
    }

    /// <summary>
    /// A matrix that holds anything, until the next call. Being the same memory, it stays in the cache.
    /// </summary>
    public Matrix Scratch(int rows, int columns)
    {
        _scratch = _scratch.Length < rows * columns ? new AlignedFloats(rows * columns) : _scratch;
        return new Matrix(_scratch, 0, rows, columns, columns);
    }

    public Matrix RentZeroed(int rows, int columns)
    {
        var matrix = Rent(rows, columns);
        matrix.Span.Clear();
        return matrix;
    }

    public Matrix Keep(Matrix matrix)
    {
        _kept.Push(matrix);
        return matrix;
    }

    /// <summary>The matrices that were kept, last first.</summary>
    public Matrix Recall() => _kept.Pop();
}
