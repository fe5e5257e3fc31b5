using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.C3d;

/// <summary>
/// The ROTATION group, in which markerless systems keep each segment's pose: a 4 by 4 matrix, column by column, and a
/// reliability that is negative where the segment was not seen.
/// </summary>
internal sealed class C3dRotations(C3dParameters parameters, Processor processor)
{
    private const int Floats = 17;

    // The rotation row by row, then the position, each with its place in the matrix.
    private static readonly (string Name, int Place)[] Parts =
    [
        .. Enumerable.Range(0, 9).Select(cell => ($"r{(cell / 3) + 1}{(cell % 3) + 1}", (4 * (cell % 3)) + (cell / 3))),
        .. "xyz".Select((axis, row) => ($"{axis}", 12 + row)),
    ];

    private readonly int _segments = (int)Math.Clamp(parameters.Count("ROTATION:USED") ?? 0, 0, Limits.Columns);

    /// <summary>Where its data starts in the file; null if there is none.</summary>
    public long? Start =>
        _segments > 0 && parameters.Count("ROTATION:DATA_START") is > 1 and < int.MaxValue and var block
            ? (long)(block - 1) * C3dFile.BlockBytes
            : null;

    /// <summary>Its samples in one frame.</summary>
    public int Ratio => (int)Math.Clamp(parameters.Count("ROTATION:RATIO") ?? 1, 1, ushort.MaxValue);

    public List<NamedArray> Read(Stream stream, int frames, Allowance allowance)
    {
        if (Start is not long start)
        {
            return [];
        }

        stream.Position = start;
        byte[] bytes = allowance.Read(stream, (double)frames * Ratio, 4 * Floats * _segments);
        string[] names = parameters.Texts("ROTATION:LABELS");
        return
        [
            .. Enumerable
                .Range(0, _segments)
                .SelectMany(_ => Parts, (segment, part) => Column(segment, part.Name, part.Place)),
        ];

        double Value(int row, int segment, int place) =>
            processor.Float(bytes.AsSpan(4 * ((((row * _segments) + segment) * Floats) + place)));

        NamedArray Column(int segment, string part, int place) =>
            new(["rotations", $"{C3dFile.NameAt(names, segment, "segment")}_{part}"], [frames * Ratio])
            {
                Number = row => Value(row, segment, Floats - 1) < 0 ? double.NaN : Value(row, segment, place),
                IsInTable = true,
            };
    }
}
