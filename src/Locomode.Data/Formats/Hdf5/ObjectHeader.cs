using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

internal enum MessageType
{
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    OldFillValue = 4,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    FilterPipeline = 11,
    Attribute = 12,
    Continuation = 16,
    SymbolTable = 17,
    AttributeInfo = 21,
}

/// <summary>The messages that describe a group, a dataset or a named type.</summary>
internal sealed class ObjectHeader
{
    // What a message costs in memory beyond its data.
    private const int MessageBytes = 64;
    private const int SharedFlag = 2;

    private readonly Hdf5File _file;
    private readonly List<(MessageType Type, bool IsShared, Cursor Fields)> _messages = [];
    private readonly bool _isVersion1;
    private readonly bool _hasCreationOrder;

    public ObjectHeader(Hdf5File file, long address)
    {
        _file = file;
        var start = file.At(address, 6);
        _isVersion1 = start.Byte() == 1;
        if (_isVersion1)
        {
            AddMessages(file.At(address + 16, file.At(address + 8, 4).Number(4)));
        }
        else
        {
            int flags = start.Again().Expect("OHDR\u0002"u8).Byte();
            _hasCreationOrder = (flags & 4) != 0;
            AddMessages(FirstBlock(address, flags));
        }

        FollowContinuations();
    }

    /// <summary>The message that a shared one stands for. It is kept with a named type.</summary>
    public static Cursor Shared(Hdf5File file, Cursor pointer, MessageType type)
    {
        int version = pointer.Byte();
        if (pointer.Byte() == 1 && version == 3)
        {
            throw SharedTable(file);
        }

        long address = pointer.Skip(version == 1 ? 6 + file.LengthBytes : 0).Address();
        return new ObjectHeader(file, address)._messages.Find(one => one.Type == type && !one.IsShared).Fields
            ?? throw Damage.Because("a named type is not where it should be");
    }

    public static InputException SharedTable(Hdf5File file) =>
        file.Unsupported("it has a table of shared messages", "Copy its arrays to a new file with h5py.");

    public bool Has(MessageType type) => _messages.Exists(message => message.Type == type);

    public Cursor? Find(MessageType type) => All(type).FirstOrDefault();

    public IEnumerable<Cursor> All(MessageType type) =>
        _messages
            .Where(message => message.Type == type)
            .Select(message => message.IsShared ? Shared(_file, message.Fields.Again(), type) : message.Fields.Again());

    private Cursor FirstBlock(long address, int flags)
    {
        int times = (flags & 0x20) != 0 ? 16 : 0;
        int attributeLimits = (flags & 0x10) != 0 ? 4 : 0;
        int sizeAt = 6 + times + attributeLimits;
        int sizeBytes = 1 << (flags & 3);
        long size = _file.At(address + sizeAt, sizeBytes).Number(sizeBytes);
        return _file.ChecksummedAt(address, sizeAt + sizeBytes + size).Skip(sizeAt + sizeBytes);
    }

    private void FollowContinuations()
    {
        HashSet<long> seen = [];

        // The list grows while it is walked.
        for (int index = 0; index < _messages.Count; index++)
        {
            if (_messages[index] is not (MessageType.Continuation, _, var fields))
            {
                continue;
            }

            long address = fields.Address();
            long length = seen.Add(address) ? fields.Length() : throw Damage.Circle();
            AddMessages(
                _isVersion1
                    ? _file.At(address, length)
                    : _file.ChecksummedAt(address, length - Hdf5File.ChecksumBytes).Expect("OCHK"u8)
            );
        }
    }

    private void AddMessages(Cursor block)
    {
        int typeBytes = _isVersion1 ? 2 : 1;
        int unusedBytes =
            _isVersion1 ? 3
            : _hasCreationOrder ? 2
            : 0;
        while (block.Left >= typeBytes + 3 + unusedBytes)
        {
            _file.Allowance.Take(1, MessageBytes);
            var type = (MessageType)block.Number(typeBytes);
            int size = block.Word();
            bool isShared = (block.Byte() & SharedFlag) != 0;
            _messages.Add((type, isShared, block.Skip(unusedBytes).Part(size)));
        }
    }
}
