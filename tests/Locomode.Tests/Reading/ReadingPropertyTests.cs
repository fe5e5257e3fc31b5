using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Tests.Reading;

public class ReadingPropertyTests : ReadingTest
{
    private static readonly string[] Labels = ["level", "stair up", "\u00FCber", "3"];

    [Fact]
    public void A_random_recording_in_a_random_dialect_reads_back_as_it_was() =>
        Gen.Int.Sample(
            seed =>
            {
                var random = new SeededRandom(seed);
                var written = RandomRecording(random);
                var read = Read(Write("a.csv", InRandomDialect(written, random)));
                Assert.Equal(written.Channels, read.Channels);
                Assert.Equal(written.Values, read.Values);
                Assert.Equal(written.Labels, read.Labels);
                Assert.All(written.TimesS.Zip(read.TimesS), times => Assert.Equal(times.First, times.Second, 1e-9));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 500,
            threads: 1
        );

    [Fact]
    public void A_mutated_table_ends_in_a_result_or_a_clear_error_in_every_command()
    {
        string model = Save(Lab.Trained("lda"));
        int results = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new SeededRandom(seed);
            byte[] bytes = Mutations.Of(
                InRandomDialect(Lab.Unseen.Modes.Slice(0, 1 + random.Below(70)), random),
                random
            );
            string path = Write("a.csv", bytes);
            Outcome[] outcomes =
            [
                Tool.Run("inspect", path, "--json"),
                Tool.Run("predict", model, path, "--offline"),
                Tool.Run("evaluate", model, path, "--json"),
                Tool.Run("convert", path, "--out", At("out.csv"), "--rate", "50"),
                Tool.Run("inspect", Write("b.csv", "time,x\n0,1\n0.01,2\n"), "--labels", path),
                Tool.Feed(Encoding.UTF8.GetString(bytes), "stream", model, "--to", "jsonl"),
            ];
            Assert.All(outcomes, outcome =>
                Assert.True(
                    outcome.Code == 0 || (outcome.Code == 1 && outcome.Error.Contains("error: ")),
                    $"seed {seed}"
                )
            );
            results += outcomes[0].Code == 0 ? 1 : 0;
        }

        Assert.InRange(results, 50, 380);
    }

    private static Recording RandomRecording(SeededRandom random)
    {
        int rows = 3 + random.Below(random.Chance(0.1) ? 600 : 40);
        string[] channels =
        [
            .. random.Shuffled(["acc_x", "Gyro Y (deg/s)", "knee", "F1", "Kraft \u00B5"]).Take(1 + random.Below(5)),
        ];
        double rateHz = random.Shuffled([25.0, 50, 100, 200])[0];
        return Lab.Unseen.Modes with
        {
            Channels = channels,
            TimesS = [.. Enumerable.Range(0, rows).Select(row => row / rateHz)],
            Values =
            [
                .. Enumerable
                    .Range(0, rows * channels.Length)
                    .Select(at =>
                        at > 10 && random.Chance(0.03)
                            ? float.NaN
                            : (float)random.Normal(Math.Pow(10, random.Between(-6, 5)))
                    ),
            ],
            Labels = [.. Enumerable.Range(0, rows).Select(_ => random.Chance(0.1) ? null : Labels[random.Below(4)])],
        };
    }

    private static byte[] InRandomDialect(Recording recording, SeededRandom random)
    {
        string separator = Pick(",", ";", "\t", "|", ", ");
        var numbers = new NumberFormatInfo
        {
            NumberDecimalSeparator = separator[0] != ',' && random.Chance(0.5) ? "," : ".",
        };
        (string timeName, double perS) = Pick(("time", 1), ("Time (s)", 1), ("time_ms", 1e3), ("timestamp", 1e6));
        (string quote, string trailing, string missing) = (
            Pick("", "", "\""),
            Pick("", "", separator),
            Pick("", "NaN", "#N/A")
        );
        List<string> lines =
        [
            .. Pick<string[]>(
                [],
                ["Walking study"],
                ["# device: 7", "# firmware 1.2.3", ""],
                [$"Subject{separator}12", $"Date{separator}2024-01-02"]
            ),
        ];
        lines.Add(Line([timeName, .. recording.Channels, "label"]));
        if (perS == 1 && random.Chance(0.3))
        {
            lines.Add(Line(["s", .. recording.Channels.Select(_ => "m/s2"), ""]));
        }

        for (int row = 0; row < recording.Rows; row++)
        {
            var values = recording
                .Sample(row)
                .ToArray()
                .Select(value => float.IsNaN(value) ? missing : value.ToString(numbers));
            lines.Add(
                Line([
                    Math.Round(recording.TimesS[row] * perS, 6).ToString(numbers),
                    .. values,
                    recording.Labels[row] ?? "",
                ])
            );
            lines.AddRange(random.Chance(0.03) ? [Pick("", "# marker", separator + separator)] : []);
        }

        var encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1
        );
        string end = Pick("\n", "\r\n", "\r");
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(string.Join(end, lines) + Pick(end, ""))];
        return random.Chance(0.15) ? Packed(bytes) : bytes;

        T Pick<T>(params T[] choices) => choices[random.Below(choices.Length)];
        string Line(string[] cells) => string.Join(separator, cells.Select(cell => quote + cell + quote)) + trailing;
    }

    private static byte[] Packed(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
