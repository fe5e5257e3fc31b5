namespace Locomode.Data.Files;

/// <summary>
/// The memory that reading one file may take. A file states its own sizes, so each is charged here before anything is
/// allocated for it.
/// </summary>
internal sealed class Allowance(string path, long fileBytes)
{
    private readonly long _mostBytes = Math.Max(Limits.FreelyDecompressed, Limits.CompressionRatio * fileBytes);
    private double _bytes;
    private int _arrays;

    /// <summary>The product of a shape's lengths, in a type that cannot overflow.</summary>
    public static double Count(IEnumerable<int> shape) =>
        shape.Aggregate(1.0, (count, length) =>
            count * (length >= 0 ? length : throw Damage.Because("a size is negative"))
        );

    /// <summary>Charges for one array and returns its number of values.</summary>
    public int Take(double count, int bytesEach)
    {
        if (count * Math.Max(1, bytesEach) > Array.MaxLength)
        {
            throw new InputException($"{path}: it states an array of over 2 GB. If it is not damaged, split it.");
        }

        _bytes += count >= 0 && bytesEach >= 0 ? count * bytesEach : throw Damage.Because("a size is negative");
        if (_bytes > _mostBytes)
        {
            throw new InputException(
                $"{path}: it states over {Limits.CompressionRatio} times more data than its size. "
                    + "If it is not damaged, save it without compression."
            );
        }

        return _bytes <= Limits.DecompressedBytes
            ? (int)count
            : throw new InputException($"{path}: it holds over 4 GB of data. Split it into files.");
    }

    /// <summary>Charges a little for going through bytes that are not kept, since that too must end.</summary>
    public void TakeWork(double bytes, int least = 128) => Take(least + (bytes / 16), 1);

    /// <summary>Reads bytes whose number the file has stated.</summary>
    public byte[] Read(Stream stream, double count, int bytesEach = 1)
    {
        if (stream.CanSeek && count * bytesEach > stream.Length - stream.Position)
        {
            throw new EndOfStreamException();
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>(Take(count, bytesEach) * bytesEach);
        stream.ReadExactly(bytes);
        return bytes;
    }

    public void CheckDepth(int depth)
    {
        if (depth > Limits.Depth)
        {
            throw new InputException($"{path}: it is nested over {Limits.Depth} levels deep, or holds itself.");
        }
    }

    /// <summary>Counts one more named array or group. Its whole path is later copied, however long.</summary>
    public void Enter(ReadOnlySpan<string> names)
    {
        CheckDepth(names.Length);
        foreach (string name in names)
        {
            Take(name.Length, 4);
        }

        CheckCount(++_arrays);
    }

    public void CheckCount(int arrays)
    {
        if (arrays > Limits.Arrays)
        {
            throw new InputException($"{path}: it holds over {Limits.Arrays} arrays. Save the recordings apart.");
        }
    }
}
