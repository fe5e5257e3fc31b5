using System.Reflection;
using PureHDF;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>
/// What PureHDF has parsed of a file but does not make public. A test reads a file that needs each of these, so an
/// update of the library that moves one does not go unnoticed.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType type) =>
        Get(Message(type), "BitField", "ByteOrder")?.ToString() == "BigEndian";

    public static bool IsVariableText(IH5DataType type) =>
        type.Class == H5DataTypeClass.VariableLength && Get(Message(type), "BitField", "Type")?.ToString() == "String";

    /// <summary>Whether reading it would open a file that the user has not named.</summary>
    public static bool IsStoredElsewhere(IH5Dataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
        || Get(dataset, "InternalExternalFileList") is not null;

    /// <summary>Whether a link to another file has led to it.</summary>
    public static bool IsOutside(IH5Object item, IH5Object root) => Get(item, "Context") != Get(root, "Context");

    /// <summary>The names of an enumeration, each with its stored value.</summary>
    public static IEnumerable<(string Name, byte[] Value)> Members(IH5DataType type)
    {
        object? members = ((Array)Get(Message(type), "Properties")!).GetValue(0);
        return ((string[])Get(members, "Names")!).Zip((byte[][])Get(members, "Values")!);
    }

    private static object? Message(IH5DataType type) => type.GetType().GetField("_dataType", Any)!.GetValue(type);

    private static object? Get(object? owner, params string[] properties) =>
        properties.Aggregate(owner, (value, name) => value?.GetType().GetProperty(name, Any)?.GetValue(value));
}
