using System.Globalization;
using System.Text.RegularExpressions;
using Locomode.Storage;

namespace Locomode.Data.Formats.Text;

/// <summary>What the lines above a table say of it.</summary>
internal static partial class Preamble
{
    /// <summary>The sample rate, if they state just one.</summary>
    /// <param name="lines">The lines.</param>
    /// <param name="names">The table's columns.</param>
    public static (double Hz, string Origin)? StatedRate(string[] lines, string[] names)
    {
        double[] rates =
        [
            .. lines
                .Select(line => NamedRate().Match(line) is { Success: true } named ? named : PerSecond().Match(line))
                .Where(match => match.Success)
                .Select(match =>
                    double.Parse(match.Groups["rate"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                )
                .Distinct(),
        ];
        // Where rows are numbered frames, a number on a line of its own under the title is their rate, as Vicon has it.
        if (rates is [] && names is [var first, ..] && Names.Comparer.Equals(first, "Frame"))
        {
            rates =
            [
                .. lines.Skip(1).Select(line => Names.AsNumber(line.Trim(',', ';', '\t', ' ', '"'))).OfType<double>(),
            ];
        }

        return rates is [>= ModelParts.LowestRateHz and <= ModelParts.HighestRateHz]
            ? (rates[0], "the lines above the table")
            : null;
    }

    /// <summary>The names in lines such as "Channel 1: 'RF', 5681 values", which stand for a header.</summary>
    public static string[] ChannelNames(IEnumerable<string> lines) =>
        [
            .. lines
                .Select(line => Channel().Match(line))
                .Where(match => match.Success)
                .Select(match => match.Groups["name"].Value.Trim()),
        ];

    [GeneratedRegex(
        @"(\b(sampl\w*|update|output|data|frame|scan\w*)[ _]?(rate|freq\w*)|^\W*(rate|frequency|fs))"
            + @"(\W*hz)?[^\w.]+(?<rate>[0-9]+([.,][0-9]+)?(e[-+]?[0-9]+)?)(?![0-9.]*\s*khz)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NamedRate();

    [GeneratedRegex(
        @"\b(?<rate>[0-9]+(\.[0-9]+)?) samples( per |/)s(ec(ond)?)?\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex PerSecond();

    [GeneratedRegex(
        @"^\W*((channel|column|ch|col) ?[0-9]+ ?[:=]\s*('(?<name>[^']*)'|""(?<name>[^""]*)""|(?<name>[^,;\t]+))"
            + @"|(?<name>digitals) combined)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Channel();
}
