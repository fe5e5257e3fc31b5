namespace Locomode.Tests.Learning;

/// <summary>
/// Each published method on a real person whom it has not seen, with its training cut short. The floors are some points
/// under what that gives; docs/published-methods.md has the full figures.
/// </summary>
public class PublishedOnRealDataTests : Scratch
{
    [Theory]
    [InlineData("lda", "bliss", 80)]
    [InlineData("svm", "bliss", 75)]
    [InlineData("tree", "bliss", 70)]
    [InlineData("gmm-hmm", "bliss", 78)]
    [InlineData("chmm", "bliss", 45)]
    [InlineData("window-hmm", "bliss", 68)]
    [InlineData("lstm", "hipexo", 60)]
    [InlineData("lreal", "hipexo", 60)]
    public void It_works_for_a_new_person(string method, string set, double leastMacroF1)
    {
        string[] people = [.. Directory.GetDirectories(Needs.RealData(set)).Order(StringComparer.Ordinal)];
        var settings = Lab.Settings(method)
            .Values.SelectMany(setting => new[] { "--set", $"{setting.Key}={setting.Value}" });
        Tool.Run(["train", .. people[..3], "--method", method, "--out", At("m"), .. settings]).Succeeded();
        var scores = Tool.Run("evaluate", At("m"), people[3], "--json").Json;
        Assert.InRange((double)scores["macro_f1"]!, leastMacroF1, 100);
    }
}
