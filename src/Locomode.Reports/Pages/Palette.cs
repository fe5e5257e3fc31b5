using Locomode.Data;

namespace Locomode.Reports.Pages;

/// <summary>One colour for each label, the same on every page.</summary>
internal sealed class Palette(IEnumerable<string> labels)
{
    // Okabe and Ito's colours, then some of Paul Tol's; both sets were chosen for colour-blind readers.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#56B4E9",
        "#D55E00",
        "#332288",
        "#999933",
        "#882255",
        "#44AA99",
        "#777777",
        "#DDCC77",
    ];

    private const string NoLabel = "#B8BEC7";

    private readonly string[] _labels = Names.Sorted(labels.Distinct());

    /// <summary>Grey for a name that is none of the labels, such as that of the unlabelled rows.</summary>
    public string this[string label] => Array.IndexOf(_labels, label) is >= 0 and int index ? At(index) : NoLabel;

    // Past the chosen colours, steps of the golden angle keep the hues apart.
    public static string At(int index) =>
        index < Colours.Length ? Colours[index] : $"hsl({index * 137 % 360},70%,{(index % 2 == 0 ? 30 : 45)}%)";
}
