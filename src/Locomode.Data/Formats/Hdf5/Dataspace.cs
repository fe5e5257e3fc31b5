using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>The shape of a dataset or an attribute.</summary>
/// <param name="Shape">The lengths of its axes; none for a single value.</param>
/// <param name="MaxShape">What each may grow to; null for no limit.</param>
internal sealed record Dataspace(int[] Shape, long?[] MaxShape)
{
    public static Dataspace Read(Cursor message, Allowance allowance)
    {
        const int Nothing = 2;
        int version = message.Byte();
        int rank = message.Byte();
        bool canGrow = (message.Byte() & 1) != 0;
        if (message.Byte() == Nothing && version > 1)
        {
            return new Dataspace([0], [0]);
        }

        allowance.CheckDepth(rank);
        message.Skip(version == 1 ? 4 : 0);
        long[] lengths = [.. Enumerable.Range(0, rank).Select(_ => message.Length())];
        long?[] most = [.. lengths.Select(length => canGrow ? message.OptionalLength() : length)];
        return lengths.Zip(most).Any(axis => axis.First > axis.Second)
            ? throw Damage.Because("an array is longer than its own limit")
            : new Dataspace([.. lengths.Select(length => (int)Math.Min(length, int.MaxValue))], most);
    }
}
