using Locomode.Data;
using Locomode.Data.Recordings;

namespace Locomode.Tests.Reading;

/// <summary>Which mends a model takes from its recordings, and which it then makes to others.</summary>
public sealed class CarriedMendTests : ReadingTest
{
    private const string Flip = "mend: {channels: [a], factor: -1}";

    public CarriedMendTests()
    {
        Write("set/ann/walk.csv", Rows("time,a,b,spare"));
        Write("set/bob/walk.csv", Rows("time,a,b,spare"));
    }

    [Theory]
    [InlineData(
        "{channels: [a], missing: 9, factor: -1}",
        "{channels: [a], missing: 9} {channels: [a], factor: -1}",
        ""
    )]
    [InlineData("{channels: [spare], factor: 2}", "", "")]
    [InlineData("{from: {a: b, b: -a}}", "{from: {a: {b: 1}, b: {a: -1}}}", "")]
    [InlineData(
        "{people: [bob], channels: [a], factor: 2}",
        "",
        "{channels: [a], factor: 2}: it is only for recordings of bob"
    )]
    [InlineData(
        "{files: [bob/walk.csv], channels: [a], factor: 2}",
        "",
        "{channels: [a], factor: 2}: it is only for recordings of bob"
    )]
    [InlineData(
        "[{channels: [a, b], signed_bits: 32}, {channels: [a], factor: 2}]",
        "{channels: [a], factor: 2}",
        "{channels: [a, b], signed_bits: 32}: a device's 32-bit floats cannot hold its numbers"
    )]
    [InlineData(
        "[{channels: [a, b], factor: 2}, {from: {a: {a: 1, spare: 1}}}]",
        "{channels: [b], factor: 2}",
        "{channels: [a], factor: 2}: it comes before another that is left behind|"
            + "{from: {a: {a: 1, spare: 1}}}: the model has no channel spare"
    )]
    public void A_mend_travels_if_it_is_for_everyone_and_a_device_can_make_it(
        string mend,
        string carried,
        string behind
    )
    {
        Write("set/locomode.yaml", $"channels: [a, b]\nmend: {mend}");
        var mends = CarriedMends.Of(Load(At("set")));
        Assert.Equal(
            (carried, behind),
            (string.Join(' ', mends.Mends.AsEnumerable()), string.Join('|', mends.LeftBehind))
        );
    }

    [Fact]
    public void A_mend_in_one_persons_folder_and_a_renaming_are_named_as_left_behind()
    {
        Write("set/locomode.yaml", $"rename: {{spare: c}}\n{Flip}");
        Write("set/bob/locomode.yaml", Flip);
        var mends = CarriedMends.Of(Load(At("set")));
        Assert.Single(mends.Mends);
        Assert.Collection(
            mends.LeftBehind,
            text => Assert.EndsWith("only for recordings of bob", text),
            text => Assert.StartsWith("rename {spare: c}", text)
        );
    }

    [Theory]
    [InlineData("", -1, "")]
    [InlineData(Flip, -1, "")]
    [InlineData("mend: {people: [ann], channels: [a], factor: -1}", 1, "")]
    [InlineData("mend: {channels: [a], factor: -2}", -2, "in place of the model's {channels: [a], factor: -1}")]
    [InlineData("mend: {channels: [b], factor: 3}", -1, "{channels: [b], factor: 3}. The model does not carry that")]
    public void A_model_gets_each_of_its_mends_once(string yaml, float first, string warning)
    {
        Write("set/locomode.yaml", Flip);
        string[] others = Lab.Modes.Parts.Channels[2..];
        var flipped = new Model(
            CarriedMends.Of(Load(At("set"))).In(Lab.Modes.Parts with { Channels = ["a", "b", .. others] })
        );
        Write("new/locomode.yaml", yaml);
        string path = Write("new/ann/walk.csv", Rows($"time,A,b,{string.Join(',', others)}"));
        Assert.Equal(first, Read(path, needs: new() { Model = flipped }).Values[0]);
        Assert.Equal(warning.Length > 0 ? 1 : 0, Warnings.Count);
        Assert.Contains(warning, string.Concat(Warnings));
    }

    [Fact]
    public void What_convert_has_done_is_not_done_again()
    {
        Write(
            "lab/raw/walk.csv",
            Table("time,a,b,spare,label", 60, row => $"{row / 100.0},1,2,3,{(row < 30 ? "sit" : "stand")}")
        );
        Write(
            "lab/locomode.yaml",
            $"channels: [a, b]\nrename: {{a: b, b: a}}\n{Flip}\n"
                + "mend: {from: {b: {b: 1, spare: 1}}, label_shift_ms: 100}"
        );
        Tool.Run("convert", At("lab/raw"), "--out", At("lab/once")).Succeeded();
        Tool.Run("convert", At("lab/once"), "--out", At("lab/twice")).Succeeded();
        foreach (string folder in new[] { "raw", "once", "twice" })
        {
            var recording = Read(At($"lab/{folder}"));
            Assert.Equal([-2, 4], recording.Values[..2]);
            Assert.Equal("-:10 sit:30 stand:20", Runs(recording));
        }

        Assert.Empty(Warnings);

        Write("lab/once/.walk.csv.mends.json", "{");
        Assert.Contains("is damaged", Assert.Throws<InputException>(() => Read(At("lab/once"))).Message);
        File.Delete(At("lab/locomode.yaml"));
        Tool.Run("convert", At("lab/raw"), "--out", At("lab/once")).Succeeded();
        Assert.Equal([At("lab/once/walk.csv")], Directory.GetFiles(At("lab/once")));
    }

    private static IEnumerable<string> Rows(string header) =>
        Table(header, 30, row =>
            $"{row / 100.0},{string.Join(',', Enumerable.Range(1, header.Split(',').Length - 1))}"
        );
}
