using System.Globalization;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Experiments;

/// <summary>One combination of settings on one fold: all that a worker needs besides the experiment's data.</summary>
internal sealed record Job
{
    public required string Method { get; init; }

    public required SortedDictionary<string, string> Set { get; init; }

    /// <summary>What the results call the set of channels; empty for all of them.</summary>
    public string ChannelSet { get; init; } = "";

    public required string[] Channels { get; init; }

    /// <summary>
    /// A strategy, or "general" for the unfitted model on the same test sets; empty for no personalising.
    /// </summary>
    public string Strategy { get; init; } = "";

    public double? WearerS { get; init; }

    public double? SourceS { get; init; }

    public int Seed { get; init; }

    public int Fold { get; init; }

    /// <summary>
    /// The choices that a sweep can vary, other than the seed and the fold, as columns of the results.
    /// </summary>
    public Dictionary<string, string> Choices() =>
        new[]
        {
            KeyValuePair.Create("method", Method),
            new("channels", ChannelSet),
            new("strategy", Strategy),
            new("seconds", WearerS?.ToString(CultureInfo.InvariantCulture) ?? ""),
            new("source_seconds", SourceS?.ToString(CultureInfo.InvariantCulture) ?? ""),
        }
            .Concat(Set)
            .Where(choice => choice.Value.Length > 0)
            .ToDictionary();

    public Settings ToSettings() => new(MethodCatalogue.Find(Method), Set);

    public override string ToString() =>
        $"{string.Join(' ', Choices().Select(choice => $"{choice.Key}={choice.Value}"))} seed={Seed} fold={Fold}";
}

/// <summary>What a job measured, or else why it could not.</summary>
internal sealed record JobResult(string[] Subjects, Dictionary<string, double?> Scores, string? Failure = null)
{
    /// <summary>Each person's scores. Results of earlier releases have none.</summary>
    public Dictionary<string, Dictionary<string, double?>> BySubject { get; init; } = [];
}
