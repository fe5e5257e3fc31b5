namespace Locomode.Data.Formats.Parquet;

/// <summary>
/// The ids of the fields that are read, under the names that parquet.thrift gives them and their structs.
/// </summary>
internal static class ThriftFields
{
    public static class FileMetaData
    {
        public const int Schema = 2;
        public const int NumRows = 3;
        public const int RowGroups = 4;
        public const int KeyValueMetadata = 5;
    }

    public static class KeyValue
    {
        public const int Key = 1;
        public const int Value = 2;
    }

    public static class SchemaElement
    {
        public const int Type = 1;
        public const int TypeLength = 2;
        public const int RepetitionType = 3;
        public const int Name = 4;
        public const int NumChildren = 5;
        public const int ConvertedType = 6;
        public const int Scale = 7;
        public const int LogicalType = 10;
    }

    public static class DecimalType
    {
        public const int Scale = 1;
    }

    public static class IntType
    {
        public const int IsSigned = 2;
    }

    public static class TimeType
    {
        public const int Unit = 2;
    }

    public static class TimeUnitUnion
    {
        public const int Millis = 1;
        public const int Micros = 2;
        public const int Nanos = 3;
    }

    public static class RowGroup
    {
        public const int Columns = 1;
        public const int NumRows = 3;
    }

    public static class ColumnChunk
    {
        public const int MetaData = 3;
    }

    public static class ColumnMetaData
    {
        public const int Type = 1;
        public const int Codec = 4;
        public const int NumValues = 5;
        public const int TotalCompressedSize = 7;
        public const int DataPageOffset = 9;
        public const int DictionaryPageOffset = 11;
    }

    public static class PageHeader
    {
        public const int Type = 1;
        public const int UncompressedPageSize = 2;
        public const int CompressedPageSize = 3;
        public const int Crc = 4;
        public const int DataPageHeader = 5;
        public const int DictionaryPageHeader = 7;
        public const int DataPageHeaderV2 = 8;
    }

    public static class DictionaryPageHeader
    {
        public const int NumValues = 1;
    }

    public static class DataPageHeader
    {
        public const int NumValues = 1;
        public const int Encoding = 2;
        public const int DefinitionLevelEncoding = 3;
        public const int RepetitionLevelEncoding = 4;
    }

    public static class DataPageHeaderV2
    {
        public const int NumValues = 1;
        public const int Encoding = 4;
        public const int DefinitionLevelsByteLength = 5;
        public const int RepetitionLevelsByteLength = 6;
        public const int IsCompressed = 7;
    }
}
