using System.Globalization;

namespace Locomode.Tests.Runtime;

/// <summary>Models that a release stored must go on giving its decisions. Never write these files again.</summary>
public class StoredModelTests
{
    private static readonly string Folder = Path.Combine(Needs.Repository, "tests/Locomode.Tests/Stored/format1");

    public static TheoryData<string> Models =>
        [.. Directory.GetFiles(Folder, "*.model").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_of_format_1_gives_its_stored_decisions(string name)
    {
        string[] expected = File.ReadAllLines(Path.Combine(Folder, $"{name}.decisions.csv"));
        string[] actual = Tool.Run(
            "predict",
            Path.Combine(Folder, $"{name}.model"),
            Path.Combine(Folder, "simulated.csv")
        ).Lines;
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
