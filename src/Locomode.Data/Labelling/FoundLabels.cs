using Locomode.Data.Recordings;

namespace Locomode.Data.Labelling;

/// <summary>A recording's labels for one output, and where they came from.</summary>
internal sealed record FoundLabels(LabelColumn Column, string Reason)
{
    public string[] Warnings { get; init; } = [];
}
