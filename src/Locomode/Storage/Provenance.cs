namespace Locomode.Storage;

/// <summary>How a model came to be. None of it affects a decision.</summary>
internal sealed record Provenance
{
    /// <summary>The key in <see cref="Origin"/> of where zero is, for a cycle that was found and not given.</summary>
    public const string FoundCycle = "model_labelled_cycle";

    public required string Method { get; init; }

    /// <summary>Every setting of the method, given or not, so that the model can be trained again.</summary>
    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    public required int Seed { get; init; }

    /// <summary>The people whose recordings shaped the weights.</summary>
    public required string[] Subjects { get; init; }

    /// <summary>The command that trained it, and each that fitted it since. Formats before 5 have none.</summary>
    public CallRecord[] Calls { get; init; } = [];

    /// <summary>The mends and renames that its recordings had and that it does not carry, each in a phrase.</summary>
    public string[] MendsLeftBehind { get; init; } = [];

    /// <summary>
    /// For a personalised model: the model it started from, and what was done to it. Also a found cycle.
    /// </summary>
    public IReadOnlyDictionary<string, string> Origin { get; init; } = new Dictionary<string, string>();
}
