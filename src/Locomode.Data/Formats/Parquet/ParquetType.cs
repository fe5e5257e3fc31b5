using System.Numerics;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Parquet;

internal enum Stored
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>How a column's values are stored, and what their bytes mean.</summary>
internal sealed class ParquetType
{
    private const int StoredField = 1;
    private const int LengthField = 2;
    private const int OldMeaningField = 6;
    private const int ScaleField = 7;
    private const int MeaningField = 10;
    private const int SecondsInDay = 86_400;

    /// <param name="element">The column's entry in the schema.</param>
    /// <param name="durationTicks">Its steps in a second, if it is known to be a duration.</param>
    public ParquetType(ThriftStruct element, long? durationTicks)
    {
        Stored = (Stored)element[StoredField];
        Bytes = Stored switch
        {
            Stored.Boolean => 1,
            Stored.Int32 or Stored.Float => 4,
            Stored.Int64 or Stored.Double => 8,
            Stored.Int96 => 12,
            Stored.Bytes => 0,
            Stored.FixedBytes when element[LengthField] is > 0 and <= int.MaxValue and var length => (int)length,
            _ => throw Damage.Because("a column is of no known type"),
        };

        // Writers state a meaning in the new way, in the old way, or in both.
        var union = element.Optional(MeaningField);
        var meaning = (Meaning?)union?.Choice;
        var details = meaning is null ? null : union!.Optional((int)meaning);
        var old = (OldMeaning?)element.Number(OldMeaningField);
        long? ticks = meaning is Meaning.Time or Meaning.Timestamp ? Ticks(details) : Ticks(old) ?? durationTicks;
        bool isInteger = Stored is Stored.Int32 or Stored.Int64;
        if (meaning == Meaning.Decimal || old == OldMeaning.Decimal)
        {
            double scale = Math.Pow(10, details?.Number(1) ?? element.Number(ScaleField) ?? 0);
            Number = bytes => (isInteger ? Integer(bytes) : LongInteger(bytes)) / scale;
        }
        else if (isInteger && ticks is long each)
        {
            Seconds(bytes => InSeconds(Integer(bytes), each));
        }
        else if (isInteger && (meaning == Meaning.Date || old == OldMeaning.Date))
        {
            Seconds(bytes => (double)Integer(bytes) * SecondsInDay);
        }
        else if (isInteger)
        {
            bool isUnsigned = meaning == Meaning.Integer ? details?.Number(2) == 0 : IsUnsigned(old);
            Number = new NumberType(isUnsigned ? 'u' : 'i', Bytes).Read;
        }
        else if (Stored is Stored.Float or Stored.Double || (meaning == Meaning.Float16 && Bytes == 2))
        {
            Number = new NumberType('f', Bytes).Read;
        }
        else if (Stored == Stored.Boolean)
        {
            Number = bytes => bytes[0];
        }
        else if (Stored == Stored.Int96)
        {
            Seconds(OldTimestamp);
        }
        else if (old == OldMeaning.Interval && Bytes == 12)
        {
            Seconds(Interval);
        }
        else
        {
            IsText =
                meaning is Meaning.Text or Meaning.Enumeration or Meaning.Json
                || old is OldMeaning.Text or OldMeaning.Enumeration or OldMeaning.Json;
        }

        IsNarrow =
            Stored is Stored.Boolean or Stored.Float
            || meaning == Meaning.Float16
            || old is OldMeaning.UInt8 or OldMeaning.UInt16 or OldMeaning.Int8 or OldMeaning.Int16;
    }

    private enum Meaning
    {
        Text = 1,
        Enumeration = 4,
        Decimal = 5,
        Date = 6,
        Time = 7,
        Timestamp = 8,
        Integer = 10,
        Json = 12,
        Float16 = 15,
    }

    private enum OldMeaning
    {
        Text = 0,
        Enumeration = 4,
        Decimal = 5,
        Date = 6,
        TimeMilliseconds = 7,
        TimeMicroseconds = 8,
        TimestampMilliseconds = 9,
        TimestampMicroseconds = 10,
        UInt8 = 11,
        UInt16 = 12,
        UInt64 = 14,
        Int8 = 15,
        Int16 = 16,
        Json = 19,
        Interval = 21,
    }

    public Stored Stored { get; }

    /// <summary>The size of a value; 0 if each has its own.</summary>
    public int Bytes { get; }

    /// <summary>Null if the values are not numbers.</summary>
    public Func<ReadOnlySpan<byte>, double>? Number { get; private set; }

    public string Unit { get; private set; } = "";

    public bool IsText { get; }

    /// <summary>Whether single precision holds every value exactly.</summary>
    public bool IsNarrow { get; }

    public static bool IsLeaf(ThriftStruct element) => element.Number(StoredField) is not null;

    private static bool IsUnsigned(OldMeaning? old) => old is >= OldMeaning.UInt8 and <= OldMeaning.UInt64;

    private static long? Ticks(ThriftStruct? time) =>
        time?.Optional(2)?.Choice switch
        {
            1 => 1_000,
            2 => 1_000_000,
            3 => 1_000_000_000,
            _ => throw Damage.Because("a column of times has no unit"),
        };

    private static long? Ticks(OldMeaning? old) =>
        old switch
        {
            OldMeaning.TimeMilliseconds or OldMeaning.TimestampMilliseconds => 1_000,
            OldMeaning.TimeMicroseconds or OldMeaning.TimestampMicroseconds => 1_000_000,
            _ => null,
        };

    private static long Integer(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4 ? BitConverter.ToInt32(bytes) : BitConverter.ToInt64(bytes);

    private static double LongInteger(ReadOnlySpan<byte> bytes) =>
        bytes.Length <= 32
            ? (double)new BigInteger(bytes, isUnsigned: false, isBigEndian: true)
            : throw Damage.Because("a decimal number is too long");

    // Nanoseconds since 1970 are too many for a double to hold exactly.
    private static double InSeconds(long ticks, long inSecond) =>
        Math.Abs((double)ticks) < 1L << 53
            ? (double)ticks / inSecond
            : (ticks / inSecond) + ((double)(ticks % inSecond) / inSecond);

    // The nanoseconds of the day, then the Julian day.
    private static double OldTimestamp(ReadOnlySpan<byte> bytes)
    {
        const double UnixEpochDay = 2_440_588;
        return ((BitConverter.ToInt32(bytes[8..]) - UnixEpochDay) * SecondsInDay) + (BitConverter.ToInt64(bytes) / 1e9);
    }

    // Months, which have no one length, then days and milliseconds.
    private static double Interval(ReadOnlySpan<byte> bytes) =>
        BitConverter.ToUInt32(bytes) == 0
            ? ((double)BitConverter.ToUInt32(bytes[4..]) * SecondsInDay) + (BitConverter.ToUInt32(bytes[8..]) / 1e3)
            : double.NaN;

    private void Seconds(Func<ReadOnlySpan<byte>, double> read)
    {
        Number = read;
        Unit = "s";
    }
}
