using Locomode.Learning.Analysis.Predicting;

namespace Locomode.Live.Deciding;

/// <summary>Says what is amiss with a model's input while the stream runs, without holding up a decision.</summary>
internal sealed class LiveDiagnosis(Recognizer recognizer, Action<string> warn)
{
    // Enough strides to tell a turn from.
    private const double EnoughS = 8;

    // After this long with no doubt, a cause that was found has been mended, and evidence for none is stale.
    private const double MendedS = 2;
    private const double StaleS = 10;

    private readonly InputWatch _whole = new(recognizer.Model);
    private readonly InputWatch _lately = new(recognizer.Model);
    private readonly HashSet<int> _channelsOutOfRange = [];
    private Task<string?>? _finding;
    private string? _earlierCause;
    private string? _toldWords;
    private long _samplesSinceDoubt;

    /// <summary>The likely cause of the present doubt, which is found anew as long as that lasts.</summary>
    public string? Cause => _finding is { IsCompletedSuccessfully: true } found ? found.Result : _earlierCause;

    public void See(double timeS, ReadOnlySpan<float> sample, DecisionReason reason)
    {
        var model = recognizer.Model;
        bool doubted = reason is DecisionReason.Unfamiliar or DecisionReason.OutOfRange;
        bool isAnother = reason == DecisionReason.OutOfRange && _channelsOutOfRange.Add(recognizer.Fault.Channel);
        _samplesSinceDoubt = doubted ? 0 : _samplesSinceDoubt + 1;
        double calmS = _samplesSinceDoubt / model.SampleRateHz;
        if (_finding is null ? calmS > StaleS : calmS > MendedS || isAnother)
        {
            _finding = null;
            _earlierCause = null;
            _lately.ForgetKept();
            _channelsOutOfRange.RemoveWhere(channel => !isAnother || channel != recognizer.Fault.Channel);
        }

        _whole.See(timeS, sample, reason, recognizer.Fault);
        _lately.See(timeS, sample, reason, recognizer.Fault);
        if (doubted && _finding is not { IsCompleted: false } && _lately.KeptS >= EnoughS)
        {
            var kept = _lately.Kept();
            _lately.ForgetKept();
            _earlierCause = Cause;
            _finding = Task.Run(() =>
                Tell(
                    reason == DecisionReason.Unfamiliar ? LikelyCause.Of(model, kept) : LikelyCause.InSetUp(model, kept)
                )
            );
        }
    }

    /// <summary>The summary, for when the stream has ended.</summary>
    public void Finish()
    {
        _finding?.Wait();
        _whole.Warnings().ToList().ForEach(warn);
    }

    // The same cause comes with slightly other figures each time.
    private string? Tell(string? cause)
    {
        string words = string.Concat(cause?.Where(char.IsLetter) ?? []);
        if (cause is not null && words != _toldWords)
        {
            _toldWords = words;
            warn($"the model cannot judge its input: {cause}");
        }

        return cause;
    }
}
