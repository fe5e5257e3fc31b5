using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// Parquet has no type for durations. pandas and Polars store them as integers, and their unit in a note that holds
/// Arrow's own schema as a FlatBuffer.
/// </summary>
internal sealed class ArrowSchema(byte[] bytes)
{
    public const string Note = "ARROW:schema";

    // A mark and a length stand before the message.
    private const int MessageAt = 8;
    private const int DurationType = 18;
    private const int Milliseconds = 1;

    /// <summary>The steps in a second of each column of durations.</summary>
    public static Dictionary<string, long> Durations(string? note, Allowance allowance)
    {
        Dictionary<string, long> ticks = [];
        try
        {
            new ArrowSchema(Convert.FromBase64String(note ?? "")).AddDurations(ticks, allowance);
        }
        catch (Exception cause) when (cause is FormatException or ArgumentException or IndexOutOfRangeException)
        {
            // Without the note a duration is a plain number, as it is to readers that do not know Arrow.
        }

        return ticks;
    }

    private void AddDurations(Dictionary<string, long> ticks, Allowance allowance)
    {
        if (bytes.Length == 0 || Inner(Follow(MessageAt), 2) is not int schema || Inner(schema, 1) is not int fields)
        {
            return;
        }

        for (int index = 0; index < Int(fields); index++)
        {
            int field = Follow(fields + 4 + (4 * index));
            bool isDuration = Slot(field, 2) is int kind && bytes[kind] == DurationType;
            if (isDuration && Inner(field, 0) is int name && Inner(field, 3) is int type)
            {
                int unit = Slot(type, 0) is int at ? bytes[at] : Milliseconds;
                var letters = bytes.AsSpan(name + 4, Int(name));
                allowance.Take(letters.Length, 2);
                ticks[Encoding.UTF8.GetString(letters)] = (long)Math.Pow(1000, unit & 3);
            }
        }
    }

    private int Int(int at) => BitConverter.ToInt32(bytes, at);

    private int Follow(int at) => at + Int(at);

    private int? Inner(int table, int number) => Slot(table, number) is int at ? Follow(at) : null;

    // A table points back to the list of its fields' offsets, in which 0 means that a field has its default.
    private int? Slot(int table, int number)
    {
        int list = table - Int(table);
        int entry = 4 + (2 * number);
        int offset = entry < BitConverter.ToUInt16(bytes, list) ? BitConverter.ToUInt16(bytes, list + entry) : 0;
        return offset == 0 ? null : table + offset;
    }
}
