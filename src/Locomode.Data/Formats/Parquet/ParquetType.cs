using System.Numerics;
using Locomode.Data.Columns;
using Locomode.Data.Files;
using static Locomode.Data.Formats.Parquet.ThriftFields;

namespace Locomode.Data.Formats.Parquet;

internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedLenByteArray,
}

/// <summary>How a column's values are stored, and what their bytes mean.</summary>
internal sealed class ParquetType
{
    private const int SecondsInDay = 86_400;

    /// <param name="element">The column's entry in the schema.</param>
    /// <param name="durationTicks">Its steps in a second, if it is known to be a duration.</param>
    public ParquetType(ThriftStruct element, long? durationTicks)
    {
        PhysicalType = (PhysicalType)element[SchemaElement.Type];
        Bytes = PhysicalType switch
        {
            PhysicalType.Boolean => 1,
            PhysicalType.Int32 or PhysicalType.Float => 4,
            PhysicalType.Int64 or PhysicalType.Double => 8,
            PhysicalType.Int96 => 12,
            PhysicalType.ByteArray => 0,
            PhysicalType.FixedLenByteArray
                when element[SchemaElement.TypeLength] is > 0 and <= int.MaxValue and var length => (int)length,
            _ => throw Damage.Because("a column is of no known type"),
        };

        // Writers give a logical type, the converted type that came before it, or both.
        var union = element.Optional(SchemaElement.LogicalType);
        var logical = (LogicalType?)union?.Choice;
        var details = logical is null ? null : union!.Optional((int)logical);
        var converted = (ConvertedType?)element.Number(SchemaElement.ConvertedType);
        long? ticks = logical is LogicalType.Time or LogicalType.Timestamp
            ? Ticks(details)
            : Ticks(converted) ?? durationTicks;
        bool isInteger = PhysicalType is PhysicalType.Int32 or PhysicalType.Int64;
        if (logical == LogicalType.Decimal || converted == ConvertedType.Decimal)
        {
            double scale = Math.Pow(10, details?.Number(DecimalType.Scale) ?? element.Number(SchemaElement.Scale) ?? 0);
            Number = bytes => (isInteger ? Integer(bytes) : LongInteger(bytes)) / scale;
        }
        else if (isInteger && ticks is long each)
        {
            Seconds(bytes => InSeconds(Integer(bytes), each));
        }
        else if (isInteger && (logical == LogicalType.Date || converted == ConvertedType.Date))
        {
            Seconds(bytes => (double)Integer(bytes) * SecondsInDay);
        }
        else if (isInteger)
        {
            bool isUnsigned =
                logical == LogicalType.Integer ? details?.Number(IntType.IsSigned) == 0 : IsUnsigned(converted);
            Number = new NumberType(isUnsigned ? 'u' : 'i', Bytes).Read;
        }
        else if (
            PhysicalType is PhysicalType.Float or PhysicalType.Double
            || (logical == LogicalType.Float16 && Bytes == 2)
        )
        {
            Number = new NumberType('f', Bytes).Read;
        }
        else if (PhysicalType == PhysicalType.Boolean)
        {
            Number = bytes => bytes[0];
        }
        else if (PhysicalType == PhysicalType.Int96)
        {
            Seconds(Int96Timestamp);
        }
        else if (converted == ConvertedType.Interval && Bytes == 12)
        {
            Seconds(Interval);
        }
        else
        {
            IsText =
                logical is LogicalType.String or LogicalType.Enum or LogicalType.Json
                || converted is ConvertedType.Utf8 or ConvertedType.Enum or ConvertedType.Json;
        }

        IsNarrow =
            PhysicalType is PhysicalType.Boolean or PhysicalType.Float
            || logical == LogicalType.Float16
            || converted is ConvertedType.UInt8 or ConvertedType.UInt16 or ConvertedType.Int8 or ConvertedType.Int16;
    }

    private enum LogicalType
    {
        String = 1,
        Enum = 4,
        Decimal = 5,
        Date = 6,
        Time = 7,
        Timestamp = 8,
        Integer = 10,
        Json = 12,
        Float16 = 15,
    }

    private enum ConvertedType
    {
        Utf8 = 0,
        Enum = 4,
        Decimal = 5,
        Date = 6,
        TimeMillis = 7,
        TimeMicros = 8,
        TimestampMillis = 9,
        TimestampMicros = 10,
        UInt8 = 11,
        UInt16 = 12,
        UInt64 = 14,
        Int8 = 15,
        Int16 = 16,
        Json = 19,
        Interval = 21,
    }

    public PhysicalType PhysicalType { get; }

    /// <summary>The size of a value; 0 if each has its own.</summary>
    public int Bytes { get; }

    /// <summary>Null if the values are not numbers.</summary>
    public Func<ReadOnlySpan<byte>, double>? Number { get; private set; }

    public string Unit { get; private set; } = "";

    public bool IsText { get; }

    /// <summary>Whether single precision holds every value exactly.</summary>
    public bool IsNarrow { get; }

    public static bool IsLeaf(ThriftStruct element) => element.Number(SchemaElement.Type) is not null;

    private static bool IsUnsigned(ConvertedType? converted) =>
        converted is >= ConvertedType.UInt8 and <= ConvertedType.UInt64;

    private static long? Ticks(ThriftStruct? time) =>
        time?.Optional(TimeType.Unit)?.Choice switch
        {
            TimeUnitUnion.Millis => 1_000,
            TimeUnitUnion.Micros => 1_000_000,
            TimeUnitUnion.Nanos => 1_000_000_000,
            _ => throw Damage.Because("a column of times has no unit"),
        };

    private static long? Ticks(ConvertedType? converted) =>
        converted switch
        {
            ConvertedType.TimeMillis or ConvertedType.TimestampMillis => 1_000,
            ConvertedType.TimeMicros or ConvertedType.TimestampMicros => 1_000_000,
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
    private static double Int96Timestamp(ReadOnlySpan<byte> bytes)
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
