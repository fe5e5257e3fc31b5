using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// An open HDF5 file, as The HDF Group's "HDF5 File Format Specification" describes it. Every read goes through here,
/// and is checked against the file's length and its allowance first. PureHDF is not used, since it allocates whatever
/// size a header states.
/// </summary>
internal sealed class Hdf5File
{
    public const int ChecksumBytes = 4;

    private readonly SourceFile _file;
    private readonly string _format;
    private readonly Stream _stream;
    private readonly long _baseAddress;
    private readonly long _length;

    public Hdf5File(SourceFile file, string format)
    {
        _file = file;
        _format = format;
        _stream = file.Seekable();
        _baseAddress = Hdf5Format.BaseAddress(file);
        _length = _stream.Length - _baseAddress;
        var start = file.Start.AsMemory((int)_baseAddress);
        if (start.Length < 64)
        {
            throw new EndOfStreamException();
        }

        int version = start.Span[8];
        AddressBytes = start.Span[version < 2 ? 13 : 9];
        LengthBytes = start.Span[version < 2 ? 14 : 10];
        if (version > 3 || AddressBytes is not (2 or 4 or 8) || LengthBytes is not (2 or 4 or 8))
        {
            throw Damage.Because("its superblock is of no known version");
        }

        RootAddress = ReadSuperblock(version, Over(start));
    }

    public int AddressBytes { get; }

    public int LengthBytes { get; }

    public long RootAddress { get; }

    public Allowance Allowance => _file.Allowance;

    /// <summary>For what is read only later, when a value is asked for.</summary>
    public Lazy<T> Later<T>(Func<T> read) => new(() => Damage.Reported(_file.Path, _format, read));

    public InputException Unsupported(string what, string wayOut) => Damage.Unsupported(_file.Path, what, wayOut);

    public Cursor Over(ReadOnlyMemory<byte> bytes) => new(bytes, AddressBytes, LengthBytes);

    public Cursor At(long address, double length) => Over(Bytes(address, length));

    /// <summary>A part of this length that is followed by its checksum.</summary>
    public Cursor ChecksummedAt(long address, double length)
    {
        byte[] bytes = Bytes(address, length + ChecksumBytes);
        var part = bytes.AsMemory(..^ChecksumBytes);
        Damage.CheckSum(Checksums.Lookup3(part.Span) == BitConverter.ToUInt32(bytes, part.Length));
        return Over(part);
    }

    public byte[] Bytes(long address, double length)
    {
        Seek(address, length);
        return Allowance.Read(_stream, length);
    }

    /// <summary>Reads into memory that has been charged for already.</summary>
    public void Fill(long address, Span<byte> bytes)
    {
        Seek(address, bytes.Length);
        _stream.ReadExactly(bytes);
    }

    private void Seek(long address, double length) =>
        _stream.Position =
            address >= 0 && address + length <= _length
                ? _baseAddress + address
                : throw Damage.Because("a size or an address leads past its end");

    // Returns the address of the root group.
    private long ReadSuperblock(int version, Cursor block)
    {
        int fixedFields = version switch
        {
            0 => 24,
            1 => 28,
            _ => 12,
        };
        long statedBase = block.Skip(fixedFields).Address();
        long end = block.Skip(AddressBytes).Address();

        // Data past a cut would otherwise be missed only when it is needed.
        if (end - statedBase > _length)
        {
            throw new EndOfStreamException();
        }

        if (version < 2)
        {
            return block.Skip(AddressBytes + LengthBytes).Address();
        }

        return ChecksummedAt(0, block.Position + AddressBytes).Skip(block.Position).Address();
    }
}
