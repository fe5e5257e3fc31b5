using System.Numerics;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Reads the fields of one part of a file in turn. It never reads or allocates beyond that part.</summary>
/// <param name="bytes">The part.</param>
/// <param name="addressBytes">The size of an address in this file.</param>
/// <param name="lengthBytes">The size of a length in this file.</param>
internal sealed class Cursor(ReadOnlyMemory<byte> bytes, int addressBytes, int lengthBytes)
{
    // Far past any file's end, and small enough that sums of a few cannot overflow.
    private const ulong Largest = 1UL << 56;

    public int Position { get; private set; }

    public int Left => bytes.Length - Position;

    /// <summary>The bytes that a field needs to hold numbers up to this one.</summary>
    public static int BytesFor(long most) => (BitOperations.Log2((ulong)most) / 8) + 1;

    /// <summary>Text that ends at its first zero, if it has one.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        SharedTexts.Decode(text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text);

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Left)
        {
            throw Damage.Because("a size is larger than the part that it is in");
        }

        var taken = bytes.Slice(Position, (int)count);
        Position += (int)count;
        return taken;
    }

    public Cursor Skip(long count)
    {
        Take(count);
        return this;
    }

    /// <summary>The next bytes, as a part of their own.</summary>
    public Cursor Part(long count) => new(Take(count), addressBytes, lengthBytes);

    /// <summary>The same part, to be read from its start.</summary>
    public Cursor Again() => new(bytes, addressBytes, lengthBytes);

    public long Number(int size)
    {
        Span<byte> wide = stackalloc byte[8];
        Take(size).Span.CopyTo(wide);
        return (long)Math.Min(BitConverter.ToUInt64(wide), Largest);
    }

    public int Byte() => (int)Number(1);

    public int Word() => (int)Number(2);

    public long Length() => Number(lengthBytes);

    /// <summary>Null where nothing has been stored yet.</summary>
    public long? OptionalAddress() => OptionalNumber(addressBytes);

    /// <summary>Null where there is no limit.</summary>
    public long? OptionalLength() => OptionalNumber(lengthBytes);

    public long Address() => OptionalAddress() ?? throw Damage.Because("an address is missing");

    public string Text(long count) => Decode(Take(count).Span);

    /// <summary>Text that ends in a zero, and is padded to a multiple of so many bytes.</summary>
    public string Name(int padding = 1)
    {
        int length = bytes.Span[Position..].IndexOf((byte)0);
        return length >= 0 ? Text(((length / padding) + 1) * padding) : throw Damage.Because("a name has no end");
    }

    /// <summary>Passes the four letters that a part starts with.</summary>
    public Cursor Expect(ReadOnlySpan<byte> signature) =>
        Take(signature.Length).Span.SequenceEqual(signature)
            ? this
            : throw Damage.Because("a part is not where it should be");

    private long? OptionalNumber(int size)
    {
        var field = Part(size);
        return field.Take(size).Span.ContainsAnyExcept(byte.MaxValue) ? field.Again().Number(size) : null;
    }
}
