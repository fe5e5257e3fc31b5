namespace Locomode.Live.Monitoring;

/// <summary>
/// A model's status as a person can read it. On nonsense input the true one goes from fault to warmup to unsure several
/// times a second, so an objection to the input stays up until the model has done without one for a while.
/// </summary>
internal sealed class SteadyStatus
{
    private const double HeldS = 2;
    private const double LongestStepS = 0.2;

    private (DecisionStatus Status, string? Cause)? _objection;
    private double _sinceObjectionS;
    private double _sinceChangeS;
    private double _lastS = double.NaN;

    public DecisionStatus Status { get; private set; }

    public string? Cause { get; private set; }

    /// <param name="timeS">The sample's.</param>
    /// <param name="decision">The model's.</param>
    /// <param name="cause">Words its reason, where a confidence does not tell it.</param>
    public void See(double timeS, Decision decision, Func<string?> cause)
    {
        // A clock that stands still or jumps must neither hold a text for ever nor drop it.
        double stepS = Math.Abs(timeS - _lastS) is > 0 and var step ? Math.Min(step, LongestStepS) : 0.01;
        _lastS = timeS;
        _sinceObjectionS += stepS;
        _sinceChangeS += stepS;
        _objection = _sinceObjectionS < HeldS ? _objection : null;
        bool isFault = decision.Status == DecisionStatus.Fault;
        if (isFault || (decision.Reason == DecisionReason.Unfamiliar && _objection?.Status != DecisionStatus.Fault))
        {
            _sinceObjectionS = 0;
            if (_objection?.Status != decision.Status || _sinceChangeS > HeldS / 2)
            {
                _objection = (decision.Status, cause());
                _sinceChangeS = 0;
            }
        }

        (Status, Cause) = _objection ?? (decision.Status, cause());
    }
}
