using System.Globalization;

namespace Locomode.Tests.Runtime;

/// <summary>Models that a release stored must go on giving its decisions. Never write these files again.</summary>
public class StoredModelTests : Scratch
{
    private static readonly string Stored = Path.Combine(Needs.Repository, "tests/Locomode.Tests/Stored");

    public static TheoryData<string> Models =>
        [
            .. Directory
                .GetFiles(Stored, "*.model", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Stored, path)),
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_stored_model_keeps_its_checksum(string name)
    {
        // A personalised model names its general one by the checksum of that model written again.
        string path = Path.Combine(Stored, name);
        Assert.Equal(File.ReadAllBytes(path), Lab.Bytes(Model.Load(path)));
    }

    [Theory]
    [InlineData("tcn")]
    [InlineData("tcn_phase")]
    public void A_model_from_before_a_setting_existed_can_be_personalised(string name)
    {
        string folder = Path.Combine(Stored, "format1");
        Tool.Run(
                "personalize",
                Path.Combine(folder, $"{name}.model"),
                Save(Lab.Unseen.Modes, "wearer.csv"),
                "--unlabelled",
                "--set",
                "finetune_steps=5",
                "--out",
                At("new.model")
            )
            .Succeeded();
        Assert.Equal("personalised", Model.Load(At("new.model")).Parts.Provenance.Origin["weights"]);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_stored_model_gives_its_stored_decisions(string name)
    {
        string path = Path.Combine(Stored, name);
        string[] expected = File.ReadAllLines(Path.ChangeExtension(path, "decisions.csv"));
        string[] actual = Tool.Run("predict", path, Path.Combine(Path.GetDirectoryName(path)!, "simulated.csv")).Lines;
        Assert.Equal(expected.Length, actual.Length);
        foreach (
            var (stored, now) in expected.Zip(actual).SelectMany(row => row.First.Split(',').Zip(row.Second.Split(',')))
        )
        {
            // Processors differ in the last bits of a sum, so figures may too.
            bool close =
                double.TryParse(stored, CultureInfo.InvariantCulture, out double figure)
                && Math.Abs(figure - double.Parse(now, CultureInfo.InvariantCulture)) < 0.002;
            Assert.True(close || stored == now, $"stored {stored}, now {now}");
        }
    }
}
