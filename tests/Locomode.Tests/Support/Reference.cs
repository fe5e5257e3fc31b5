using System.Text.Json.Nodes;

namespace Locomode.Tests.Support;

/// <summary>Values from scikit-learn, SciPy and PyTorch, stored by tests/reference/make_reference.py.</summary>
internal static class Reference
{
    private static readonly string Text = File.ReadAllText(
        Path.Combine(Needs.Repository, "tests/reference/reference.json")
    );

    public static float[] Values(string key) =>
        [.. JsonNode.Parse(Text)![key]!.AsArray().Select(value => (float)value!)];

    public static int[] Wholes(string key) => [.. Values(key).Select(value => (int)value)];

    public static void Close(IEnumerable<float> expected, IEnumerable<float> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
