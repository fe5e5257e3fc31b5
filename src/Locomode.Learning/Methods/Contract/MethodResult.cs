using Locomode.Stages;

namespace Locomode.Learning.Methods.Contract;

/// <summary>What a method learned.</summary>
/// <param name="Stages">From a tick to a log score for each state.</param>
/// <param name="WarmupS">How long after a reset the scores still rest on too little.</param>
internal sealed record MethodResult(Stage[] Stages, double WarmupS)
{
    /// <summary>The states of each label, for a method that has more than one.</summary>
    public StateChain? Chain { get; init; }

    /// <summary>Whether the scores already allow for how long each phase lasts, so that the decoder must not.</summary>
    public bool TimesPhases { get; init; }

    /// <summary>The names of the changes that the stages report after the scores, if they report any.</summary>
    public string[] Transitions { get; init; } = [];
}
