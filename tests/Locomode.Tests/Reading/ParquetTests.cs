using Locomode.Tests.Reading.Writers;

namespace Locomode.Tests.Reading;

public class ParquetTests : ReadingTest
{
    [Theory]
    [InlineData("arrow")]
    [InlineData("encodings")]
    [InlineData("new-pages")]
    [InlineData("short-pages")]
    [InlineData("old-times")]
    [InlineData("polars")]
    [InlineData("duckdb")]
    public void Every_column_is_what_was_written(string name)
    {
        string path = Written.Parquet($"{name}.parquet");
        var expected = FileArrays.Values(Written.Parquet("expected.npz"));
        var actual = FileArrays.Values(path);
        Assert.Equal(15, expected.Count);
        Assert.All(expected.Keys, column => Assert.Equal(expected[column], actual[column]));

        using var contents = FileArrays.Open(path);
        var times = contents.Arrays.Where(array => array.Unit == "s").Select(array => array.Name);
        Assert.Equal(["stamp", "elapsed", "clock", "day"], times);
    }

    // The column's entry in the schema has its type, whether it is optional, and its name.
    [Theory]
    [InlineData(-5, 8, "of two types")]
    [InlineData(-3, 0, "more values than it says")]
    public void A_column_that_the_schema_misdescribes_is_damage(int beforeName, byte value, string words)
    {
        byte[] bytes = ParquetRows.Bytes(Parquet.CompressionMethod.None);
        int footer = bytes.Length - 8 - BitConverter.ToInt32(bytes, bytes.Length - 8);
        bytes[footer + bytes.AsSpan(footer).IndexOf("knee"u8) + beforeName] = value;
        Tool.Run("inspect", Write("a.parquet", bytes)).Failed(1, words);
    }

    [Fact]
    public void A_changed_bit_in_a_page_with_a_checksum_is_found()
    {
        byte[] bytes = File.ReadAllBytes(Written.Parquet("short-pages.parquet"));
        bytes[100] ^= 1;
        Tool.Run("inspect", Write("a.parquet", bytes)).Failed(1, "a checksum is wrong");
    }
}
