using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Locomode.Data.Statistics;
using Locomode.Learning.Methods;
using Locomode.Storage;

namespace Locomode.Tests.Runtime;

public class ModelFileTests
{
    [Fact]
    public void The_file_has_the_safetensors_layout()
    {
        byte[] bytes = Lab.Bytes(Lab.Modes);
        int length = (int)BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        var header = JsonNode.Parse(bytes.AsSpan(8, length))!.AsObject();
        var metadata = header["__metadata__"]!
            .AsObject()
            .ToDictionary(pair => pair.Key, pair => pair.Value!.GetValue<string>());
        Assert.Equal("3", metadata["format_version"]);
        Assert.Equal("""["simulated1","simulated3","simulated4"]""", metadata["subjects"]);
        Assert.Empty(
            new[] { "checksum", "stages", "channels", "labels", "rules", "settings", "seed" }.Except(metadata.Keys)
        );
        int end = 0;
        foreach (var (_, tensor) in header.Skip(1))
        {
            Assert.Equal(end, (int)tensor!["data_offsets"]![0]!);
            end += 4 * tensor["shape"]!.AsArray().Aggregate(1, (size, side) => size * (int)side!);
        }

        Assert.Equal(bytes.Length, 8 + length + end);
    }

    [Fact]
    public void A_file_cut_short_or_with_any_byte_altered_is_refused()
    {
        byte[] bytes = Lab.Bytes(Lab.Trained("lda"));
        for (int place = 0; place < bytes.Length; place += 7)
        {
            byte[] altered = [.. bytes];
            altered[place] ^= (byte)(1 << (place % 8));
            Refusal(altered);
            Refusal(bytes[..place]);
        }

        Assert.Contains("cut short", Refusal(bytes[..^1]));
        Assert.Contains("checksum", Refusal([.. bytes[..^1], (byte)~bytes[^1]]));
        Assert.Contains("after its end", Refusal([.. bytes, 0]));
    }

    [Fact]
    public void A_newer_version_is_refused_by_name()
    {
        string text = Encoding
            .Latin1.GetString(Lab.Bytes(Lab.Modes))
            .Replace("\"format_version\":\"3\"", "\"format_version\":\"9\"");
        Assert.Contains("format version 9", Refusal(Encoding.Latin1.GetBytes(text)));
    }

    [Theory]
    [InlineData(4_000_000, 4)]
    [InlineData(long.MaxValue, 4)]
    [InlineData(0, 250_000_000)]
    [InlineData(0, 4_000_000_000_000)]
    public void Sizes_that_a_file_only_claims_are_never_allocated(long headerLength, long bodyLength)
    {
        byte[] header = Encoding.ASCII.GetBytes(
            $$$"""{"__metadata__":{"format":"locomode","format_version":"1"},"w":{"data_offsets":[0,{{{bodyLength}}}]}}"""
        );
        byte[] bytes = [.. BitConverter.GetBytes(headerLength > 0 ? headerLength : header.Length), .. header];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refusal(bytes);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_file_with_a_right_checksum_and_wrong_contents_is_refused_or_runs()
    {
        string[] numbers = ["0", "-1", "1", "3", "0.5", "1048576", "2147483648", "1e300", "null", "\"x\"", "[]"];
        string[] keys = ["stages", "stages", "stages", "clock", "guard", "decoder", "rules"];
        var random = new SeededRandom(1);
        int refused = 0;
        foreach (var method in MethodCatalogue.All)
        {
            byte[] bytes = Lab.Bytes(Lab.Trained(method.Name, phases: true));
            for (int trial = 0; trial < 40; trial++)
            {
                var file = SafetensorsFile.Read(new MemoryStream(bytes));
                string key = keys[random.Below(keys.Length)];
                var found = random.Shuffled(Regex.Matches(file.Metadata[key], @"(?<=[:,\[])-?[\d.]+|""\w+""(?=[,}])"))[
                    0
                ];
                file.Metadata[key] = file.Metadata[key]
                    .Remove(found.Index, found.Length)
                    .Insert(found.Index, numbers[random.Below(numbers.Length)]);
                var signed = new MemoryStream();
                file.Write(signed);
                signed.Position = 0;
                var failure = Record.Exception(() => Lab.Decide(Model.Load(signed), Lab.Unseen.Phases.Slice(0, 30)));
                Assert.True(failure is null or ModelFileException, $"{file.Metadata[key]}: {failure}");
                refused += failure is null ? 0 : 1;
            }
        }

        Assert.InRange(refused, 150, 360);
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<ModelFileException>(() => Model.Load(new MemoryStream(bytes))).Message;
}
