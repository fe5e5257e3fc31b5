using Locomode.Learning.Analysis.Predicting;

namespace Locomode.Live.Deciding;

/// <summary>Says what is amiss with a model's input while the stream runs, without holding up a decision.</summary>
internal sealed class LiveDiagnosis(Recognizer recognizer, Action<string> warn)
{
    // Enough strides to tell a turn from.
    private const double EnoughS = 8;

    // After this long with no doubt, the next one may have another cause.
    private const double ClearedS = 10;

    private readonly InputWatch _watch = new(recognizer.Model);
    private Task<string?>? _finding;
    private long _samplesSinceDoubt;

    /// <summary>The likely cause of the present doubt, once one has been found.</summary>
    public string? Cause => _finding is { IsCompletedSuccessfully: true } ? _finding.Result : null;

    public void See(double timeS, ReadOnlySpan<float> sample, DecisionReason reason)
    {
        var model = recognizer.Model;
        _watch.See(timeS, sample, reason, recognizer.Fault);
        bool doubted = reason is DecisionReason.Unfamiliar or DecisionReason.OutOfRange;
        _samplesSinceDoubt = doubted ? 0 : _samplesSinceDoubt + 1;
        if (doubted && _finding is null && _watch.KeptS >= EnoughS)
        {
            var kept = _watch.Kept();
            _finding = Task.Run(() =>
                Tell(
                    reason == DecisionReason.Unfamiliar ? LikelyCause.Of(model, kept) : LikelyCause.InSetUp(model, kept)
                )
            );
        }
        else if (_finding is { IsCompleted: true } && _samplesSinceDoubt > ClearedS * model.SampleRateHz)
        {
            _finding = null;
            _watch.ForgetKept();
        }
    }

    /// <summary>The summary, for when the stream has ended.</summary>
    public void Finish()
    {
        _finding?.Wait();
        _watch.Warnings().ToList().ForEach(warn);
    }

    private string? Tell(string? cause)
    {
        if (cause is not null)
        {
            warn($"the model cannot judge its input: {cause}");
        }

        return cause;
    }
}
