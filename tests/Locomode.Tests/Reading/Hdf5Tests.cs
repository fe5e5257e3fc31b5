using System.Text;
using Locomode.Data;
using Locomode.Tests.Reading.Writers;

namespace Locomode.Tests.Reading;

public class Hdf5Tests : ReadingTest
{
    public static MatrixTheoryData<string, string> Files =>
        new(["types", "layouts", "filters", "many_chunks", "links", "many_links"], ["earliest", "latest", "small"]);

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_array_is_what_h5py_reads(string contents, string version)
    {
        string path = Written.Hdf5($"{contents}-{version}.h5");
        var expected = FileArrays.Values($"{path}.npz");
        var actual = FileArrays.Values(path);
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected.Keys, name => Assert.Equal(expected[name], actual[name]));
    }

    [Fact]
    public void Members_keep_the_order_that_the_file_tracks()
    {
        using var contents = FileArrays.Open(Written.Hdf5("links-latest.h5"));
        var ordered = contents.Arrays.Where(array => array is { Path: ["ordered", _], IsAttribute: false });
        Assert.Equal("n12 n11 n10 n9 n8 n7 n6 n4 n3 n2 n1", string.Join(' ', ordered.Select(array => array.Name)));
    }

    [Fact]
    public void What_cannot_be_read_is_named_and_the_rest_is_read()
    {
        string path = Written.Hdf5("unread.h5");
        Assert.Equal(["knee"], Read(path).Channels);
        using var contents = FileArrays.Open(path);
        Assert.Equal(
            ["broken", "complex", "endless", "virtual"],
            contents.Arrays.Where(array => array.Unreadable is not null).Select(array => array.Name)
        );
    }

    [Fact]
    public void What_pandas_keeps_for_itself_is_no_label_and_its_pickles_stay_shut()
    {
        string path = Written.Python("pandas-fixed.h5");
        Assert.Equal(["acc_x", "acc_y", "acc_z", "knee"], Read(path).Channels);
        Assert.Equal("-:300", Runs(Read(path)));
        Assert.Contains("format='table'", Tool.Run("inspect", path).Output);
        Assert.Equal("Fu\u00DF \u03B1", Read(Written.Python("pandas-letters.h5")).Channels[^1]);
    }

    [Fact]
    public void Text_that_is_not_UTF_8_is_Latin_1() =>
        Assert.Equal(["2", "g\u00E5", "g\u00F6"], FileArrays.Values(Written.Hdf5("latin.h5"))["label"]);

    [Fact]
    public void MATLAB_cells_that_were_never_filled_cost_next_to_nothing() =>
        Assert.Equal(300, Read(Written.Python("unfilled-cells.mat"), new() { Variables = ["log"] }).Rows);

    [Fact]
    public void A_chunk_that_would_land_on_another_is_damage()
    {
        // After a node's head come entries of a size, a mask, three places and an address. This is the second's column.
        byte[] bytes = File.ReadAllBytes(Written.Python("plain-chunks.h5"));
        int place = bytes.AsSpan().IndexOf("TREE\u0001"u8) + 24 + 40 + 16;
        Assert.Equal(64, bytes[place]);
        bytes[place] = 0;
        Tool.Run("inspect", Write("a.h5", bytes)).Failed(1, "a chunk is out of place");
    }

    [Fact]
    public void Another_packing_is_refused_by_name_with_the_way_out() =>
        Tool.Run("inspect", Written.Hdf5("blosc.h5")).Failed(1, "'knee' is compressed with Blosc", "h5repack");

    [Theory]
    [InlineData("links-latest.h5", "OHDR")]
    [InlineData("links-latest.h5", "FHDB")]
    [InlineData("links-latest.h5", "BTLF")]
    [InlineData("layouts-latest.h5", "FADB")]
    [InlineData("layouts-latest.h5", "EAIB")]
    public void A_changed_bit_in_a_sealed_part_is_found(string name, string mark)
    {
        byte[] bytes = File.ReadAllBytes(Written.Hdf5(name));
        bytes[bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(mark)) + 15] ^= 1;
        var refusal = Assert.ThrowsAny<InputException>(() => FileArrays.Values(Write("a.h5", bytes)));
        Assert.Contains("a checksum is wrong", refusal.Message);
    }
}
