using Locomode.Data;
using Locomode.Reports.Pages;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>One colour for each label, on its button and on every card. A new label changes no other's.</summary>
internal sealed class LabelColours
{
    private readonly Dictionary<string, string> _colours = new(Names.Comparer);

    /// <summary>The first labels asked for get the colours that they have in a report.</summary>
    public string[] Of(IReadOnlyList<string> labels)
    {
        lock (_colours)
        {
            Array.ForEach(Names.Sorted(labels), label => _colours.TryAdd(label, Palette.At(_colours.Count)));
            return [.. labels.Select(label => _colours[label])];
        }
    }
}
