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

    private readonly string[] _labels = Names.Sorted(labels.Distinct());

    public string this[string label] => At(Math.Max(0, Array.IndexOf(_labels, label)));

    public static string At(int index) => Colours[index % Colours.Length];
}
