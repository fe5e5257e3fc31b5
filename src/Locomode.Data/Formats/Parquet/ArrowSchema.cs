using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// Parquet has no type for durations. pandas and Polars store them as integers, and their unit in metadata that holds
/// Arrow's own schema as a FlatBuffer.
/// </summary>
internal sealed class ArrowSchema(byte[] bytes)
{
    public const string Key = "ARROW:schema";

    // A continuation marker and a length stand before the message.
    private const int MessageAt = 8;
    private const int DurationType = 18;
    private const int Milliseconds = 1;

    // Fields of Arrow's Message.fbs and Schema.fbs.
    private const int MessageHeader = 2;
    private const int SchemaFields = 1;
    private const int FieldName = 0;
    private const int FieldTypeType = 2;
    private const int FieldType = 3;
    private const int DurationUnit = 0;

    /// <summary>The steps in a second of each column of durations.</summary>
    public static Dictionary<string, long> Durations(string? encoded, Allowance allowance)
    {
        Dictionary<string, long> ticks = [];
        try
        {
            new ArrowSchema(Convert.FromBase64String(encoded ?? "")).AddDurations(ticks, allowance);
        }
        catch (Exception cause) when (cause is FormatException or ArgumentException or IndexOutOfRangeException)
        {
            // Without it a duration is a plain number, as it is to readers that do not know Arrow.
        }

        return ticks;
    }

    private void AddDurations(Dictionary<string, long> ticks, Allowance allowance)
    {
        if (
            bytes.Length == 0
            || Inner(Follow(MessageAt), MessageHeader) is not int schema
            || Inner(schema, SchemaFields) is not int fields
        )
        {
            return;
        }

        for (int index = 0; index < Int(fields); index++)
        {
            int field = Follow(fields + 4 + (4 * index));
            bool isDuration = Slot(field, FieldTypeType) is int kind && bytes[kind] == DurationType;
            if (isDuration && Inner(field, FieldName) is int name && Inner(field, FieldType) is int type)
            {
                int unit = Slot(type, DurationUnit) is int at ? bytes[at] : Milliseconds;
                var letters = bytes.AsSpan(name + 4, Int(name));
                allowance.Take(letters.Length, 2);
                ticks[Encoding.UTF8.GetString(letters)] = (long)Math.Pow(1000, unit & 3);
            }
        }
    }

    private int Int(int at) => BitConverter.ToInt32(bytes, at);

    private int Follow(int at) => at + Int(at);

    private int? Inner(int table, int number) => Slot(table, number) is int at ? Follow(at) : null;

    // A table points back to its vtable, the list of its fields' offsets, in which 0 means that a field has its
    // default.
    private int? Slot(int table, int number)
    {
        int list = table - Int(table);
        int entry = 4 + (2 * number);
        int offset = entry < BitConverter.ToUInt16(bytes, list) ? BitConverter.ToUInt16(bytes, list + entry) : 0;
        return offset == 0 ? null : table + offset;
    }
}
