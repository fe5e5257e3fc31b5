using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Walks a B-tree of version 1, which lists a group's members or a dataset's chunks.</summary>
internal sealed class BTreeV1(Hdf5File file, int keyBytes)
{
    private readonly HashSet<long> _seen = [];

    /// <summary>What the leaves point to, in order, each with the key before it.</summary>
    public IEnumerable<(Cursor Key, long Address)> Entries(long root) => Entries(root, depth: 0);

    private IEnumerable<(Cursor Key, long Address)> Entries(long address, int depth)
    {
        file.Allowance.CheckDepth(depth);
        var head = file.At(address, 8).Expect("TREE"u8).Skip(1);
        bool isLeaf = head.Byte() == 0;
        long siblingBytes = 2 * file.AddressBytes;
        var node = file.At(address + 8 + siblingBytes, head.Word() * (keyBytes + file.AddressBytes));
        while (node.Left > 0)
        {
            var key = node.Part(keyBytes);
            long child = node.Address();
            if (!_seen.Add(child))
            {
                throw Damage.Circle();
            }

            foreach (var entry in isLeaf ? [(key, child)] : Entries(child, depth + 1))
            {
                yield return entry;
            }
        }
    }
}
