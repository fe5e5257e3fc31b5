using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>A dataset or an attribute.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Shape">The lengths of its axes. The last changes fastest.</param>
/// <param name="Type">The type of one value.</param>
/// <param name="Bytes">Its values as they are stored, read when first asked for.</param>
internal sealed record Hdf5Array(string Name, int[] Shape, Datatype Type, Lazy<byte[]> Bytes)
{
    /// <summary>Whether reading it would open a file that the user has not named.</summary>
    public bool IsElsewhere { get; init; }

    public double Count => Allowance.Count(Shape);
}
