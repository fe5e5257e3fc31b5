using System.Text;
using Locomode.Checks;
using Locomode.Data;
using Locomode.Data.DataSets;
using Locomode.Data.Files;
using Locomode.Data.Inspection;
using Locomode.Data.Statistics;
using Locomode.Tests.Reading.Writers;
using Parquet;

namespace Locomode.Tests.Reading;

public class DamagedFileTests : ReadingTest
{
    // LOCOMODE_FUZZ=5000 makes a long run of it.
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("LOCOMODE_FUZZ"), out int seeds)
        ? seeds
        : 60;

    private static readonly Dictionary<string, Func<byte[]>> Samples = new()
    {
        ["plain.mat"] = () => File.ReadAllBytes(Written.Python("plain-characters.mat")),
        ["structs.mat"] = () => File.ReadAllBytes(Written.Python("struct-array.mat")),
        ["packed.mat"] = () => File.ReadAllBytes(Written.Python("sensors.mat")),
        ["table.mat"] = () => File.ReadAllBytes(Written.Python("plain-table.mat")),
        ["table73.mat"] = () => File.ReadAllBytes(Written.Python("plain-table-73.mat")),
        ["tables.mat"] = () => Mutations.Unpacked(File.ReadAllBytes(Needs.Export("binary/tables-v7.mat"))),
        ["version73.mat"] = () => File.ReadAllBytes(Needs.Export("binary/replay-v73.mat")),
        ["gzip.h5"] = () => File.ReadAllBytes(Written.Python("plain-gzip.h5")),
        ["latest.h5"] = () => File.ReadAllBytes(Written.Python("plain-lzf.h5")),
        ["records.h5"] = () => File.ReadAllBytes(Written.Python("plain-long-text.h5")),
        ["groups.h5"] = () => File.ReadAllBytes(Written.Python("people.h5")),
        ["attributes.h5"] = () => File.ReadAllBytes(Written.Python("plain-attributes.h5")),
        ["indexes.h5"] = () => File.ReadAllBytes(Written.Hdf5("every-part.h5")),
        ["pandas.h5"] = () => File.ReadAllBytes(Written.Python("plain-pandas-categories.h5")),
        ["records.npy"] = () => File.ReadAllBytes(Written.Python("plain-records.npy")),
        ["archive.npz"] = () => File.ReadAllBytes(Written.Python("plain-packed.npz")),
        ["plain.parquet"] = () => ParquetRows.Bytes(CompressionMethod.None),
        ["snappy.parquet"] = () => ParquetRows.Bytes(CompressionMethod.Snappy),
        ["zstd.parquet"] = () => File.ReadAllBytes(Written.Parquet("polars.parquet")),
        ["pages.parquet"] = () => File.ReadAllBytes(Written.Parquet("new-pages.parquet")),
        ["encodings.parquet"] = () => File.ReadAllBytes(Written.Parquet("encodings.parquet")),
        ["integers.c3d"] = () => new C3dWriter(85, floats: false).Bytes(),
        ["rotations.c3d"] = () => new C3dWriter(84, floats: true) { Frames = 30, HasRotations = true }.Bytes(),
        ["simulation.mat"] = () => File.ReadAllBytes(Written.Python("simulation.mat")),
        ["scope.mat"] = () => File.ReadAllBytes(Written.Python("scope.mat")),
        ["zstandard.h5"] = () => File.ReadAllBytes(Written.Python("zstandard.h5")),
        ["levels.h5"] = () => File.ReadAllBytes(Written.Python("two-levels.h5")),
        ["index.parquet"] = ParquetRows.WithRangeIndex,
    };

    public static TheoryData<string> Names => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mutated_file_ends_in_a_result_or_an_error_that_names_it(string name)
    {
        byte[] whole = Samples[name]();
        var seals = new Hdf5Seals(whole);
        int refused = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            string path = Write(name, seals.Renewed(Mutations.InPlace(whole, new SeededRandom(seed))));
            var failure = Record.Exception(() => Survey.Of([path], new(), DataChecks.Of));
            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
            Assert.Contains(name, failure?.Message ?? name);
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Seeds);
    }

    // The bound is what any file may unpack to, with room for the objects that describe it.
    [Theory]
    [MemberData(nameof(Names))]
    public void A_size_made_large_anywhere_is_not_allocated(string name)
    {
        byte[] whole = Samples[name]();
        var seals = new Hdf5Seals(whole);
        foreach (var (place, bytes) in Mutations.Enlarged(whole, places: 2 * Seeds))
        {
            string path = Write(name, seals.Renewed(bytes));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => FileArrays.ReadAll(path));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(failure is null or InputException, $"at {place}: {failure}");
            Assert.False(failure?.GetBaseException() is OutOfMemoryException, $"at {place}: {failure}");
            Assert.True(allocated < 1.25 * Limits.FreelyDecompressed, $"at {place}: {allocated} bytes");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_that_is_cut_short_says_so(string name)
    {
        byte[] whole = Samples[name]();
        Assert.All([0.3, 0.6, 0.97], share =>
            Tool.Run("inspect", Write(name, whole[..((int)(share * whole.Length) | 1)])).Failed(1, name, "cut short")
        );
    }

    [Theory]
    [InlineData("bomb.npz", "100 times")]
    [InlineData("bomb.mat", "100 times")]
    [InlineData("bomb.h5", "100 times")]
    [InlineData("long-paths.h5", "100 times")]
    [InlineData("long-paths.mat", "100 times")]
    [InlineData("many-properties.mat", "100 times")]
    [InlineData("circle.h5", "32 levels")]
    [InlineData("deep.mat", "32 levels")]
    [InlineData("pickled.npy", "never opened")]
    [InlineData("pickle.pkl", "Python pickle")]
    [InlineData("version4.mat", "save -v7")]
    public void What_is_past_a_limit_is_refused_before_it_is_allocated(string name, string words)
    {
        string path = Written.Python(name);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.ThrowsAny<InputException>(() =>
            RecordingFile.Read(DataFile.Of(path), new() { Choices = new() { RateHz = 100 } })
        );
        Assert.Contains(words, refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20e6);
    }

    [Fact]
    public void A_text_that_claims_to_be_longer_than_its_heap_is_refused()
    {
        byte[] bytes = Samples["records.h5"]();
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf("GCOL"u8) + 24), 1_800_000_000);
        Tool.Run("inspect", Write("a.h5", bytes)).Failed(1, "a text is too long");
    }

    [Fact]
    public void Parquet_nested_without_end_is_refused()
    {
        byte[] structs = [.. Enumerable.Repeat((byte)0x1C, 100_000)];

        // A list of 20,000 schema elements, each named "a" and with one child; no rows, and no groups of rows.
        byte[] schema =
        [
            0x15,
            2,
            0x19,
            0xFC,
            0xA0,
            0x9C,
            1,
            .. Enumerable.Repeat<byte[]>([0x48, 1, 97, 0x15, 2, 0], 20_000).SelectMany(one => one),
            0x16,
            0,
            0x19,
            0x0C,
            0,
        ];
        Assert.All([structs, schema], footer =>
            Tool.Run(
                    "inspect",
                    Write("a.parquet", [.. "PAR1"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8])
                )
                .Failed(1, "32 levels")
        );
    }

    [Theory]
    [InlineData("#ROSBAG V2.0\nE\0\0\0", "ROS bag")]
    [InlineData("SQLite format 3\0", "ROS 2 bag")]
    [InlineData("TDSm\u000E\0\0\0", "npTDMS")]
    [InlineData("XDF:\u0001", "pyxdf")]
    [InlineData("\u0089PNG\r\n\u001A\n\0\0\0", "PNG image")]
    [InlineData("\u00FF\u00D8\u00FF\u00E0\0", "JPEG image")]
    [InlineData("\u0001\u0002\u0003\u0004\0\0", "binary file of an unknown format")]
    [InlineData("version https://git-lfs.github.com/spec/v1\nsize 12\n", "git lfs pull")]
    public void Another_format_is_refused_by_name_whatever_the_file_is_called(string start, string words) =>
        Tool.Run("inspect", Write("a.csv", Encoding.Latin1.GetBytes(start))).Failed(1, words);

    [Fact]
    public void A_folder_of_files_of_another_format_names_it()
    {
        Write("set/a.edf", $"{"0",-168}02.01.2410.00.00{"512",-72}");
        Tool.Run("inspect", At("set")).Failed(1, "no recordings", "EDF");
        Tool.Run("inspect", Written.Octave("text.mat")).Failed(1, "save -v7");
    }

    [Fact]
    public void Nested_or_multiplying_YAML_and_JSON_are_refused()
    {
        string path = Write("a.csv", "time,x,label\n0,1,a\n0.01,2,b\n");
        string deep = Write("deep.yaml", $"rate: {new string('[', 100_000)}");
        string laughs = string.Concat(
            Enumerable
                .Range(1, 9)
                .Select(n => $"k{n}: &a{n} [{string.Join(',', Enumerable.Repeat($"*a{n - 1}", 9))}]\n")
        );
        Tool.Run("inspect", path, "--dataset", deep).Failed(1, "32 levels");
        Tool.Run("run", deep, "--out", At("out")).Failed(1, "32 levels");
        Tool.Run("train", path, "--rules", deep, "--out", At("out")).Failed(1, "32 levels");
        Tool.Run("inspect", path, "--dataset", Write("self.yaml", "? &a [*a]\n: 1")).Failed(1, "32 levels");
        Tool.Run("inspect", path, "--dataset", Write("laughs.yaml", $"k0: &a0 x\n{laughs}")).Failed(1, "million");
        Tool.Run("inspect", path, "--labels", Write("deep.json", new string('[', 100_000))).Failed(1, "64 levels");
    }

    // These are sound as files. It is what their arrays hold that is damaged.
    [Theory]
    [InlineData("clock-for-each.mat")]
    [InlineData("datevec.mat")]
    [InlineData("serials.h5")]
    public void Mutated_layouts_end_in_a_result_or_an_error(string name)
    {
        byte[] whole = File.ReadAllBytes(Written.Python(name));
        for (int seed = 0; seed < Seeds; seed++)
        {
            string path = Write(name, Mutations.InPlace(whole, new SeededRandom(seed)));
            var failure = Record.Exception(() => Load(path));
            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
        }
    }

    [Fact]
    public void Mutated_exports_of_labels_and_markers_end_in_a_result_or_an_error()
    {
        string walk = Write("walk.csv", Table("time,x", 100, row => $"{row / 10.0},{row % 7}"));
        string[] texts =
        [
            .. LabelExportTests.Exports.Values,
            TextDialectTests.Markers,
            TextDialectTests.Vectors,
            .. TextLayoutTests.Samples,
        ];
        for (int seed = 0; seed < 5 * Seeds; seed++)
        {
            string path = Write(
                "other.txt",
                Mutations.Of(Encoding.UTF8.GetBytes(texts[seed % texts.Length]), new SeededRandom(seed))
            );
            Assert.True(
                Record.Exception(() => Load(walk, new() { LabelFile = path })) is null or InputException,
                $"seed {seed}"
            );
            Assert.True(Record.Exception(() => Load(path)) is null or InputException, $"seed {seed}");
        }
    }
}
