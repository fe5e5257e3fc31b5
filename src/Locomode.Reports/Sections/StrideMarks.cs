using Locomode.Data.Converting;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;

namespace Locomode.Reports.Sections;

/// <summary>
/// Cuts recordings into strides for pictures: at initial contact if they are labelled with phases, and otherwise, as
/// Sherratt (2022) does with the shank's swing, at the rise of the channel that best repeats once a stride.
/// </summary>
internal sealed class StrideMarks
{
    private const double ShortestS = 0.6;
    private const double LongestS = 2.2;

    private readonly string? _firstPhase;
    private readonly int _channel;
    private readonly double _sign;

    public StrideMarks(IReadOnlyList<Recording> recordings, string? firstPhase)
    {
        _firstPhase = firstPhase;
        Meaning = "0% is initial contact.";
        if (firstPhase is null)
        {
            Recording[] some = [.. recordings.Where((_, index) => index % (1 + (recordings.Count / 8)) == 0)];
            _channel = Enumerable
                .Range(0, some[0].Channels.Length)
                .MaxBy(channel => some.Sum(one => Periodicity(one, channel)));
            _sign = some.Select(one => Moments.Of(one.Column(_channel)).Skew).Where(double.IsFinite).Sum() < 0 ? -1 : 1;
            Meaning =
                $"With no phase labels, 0% is where {some[0].Channels[_channel]} "
                + $"{(_sign > 0 ? "rises" : "falls")} each stride.";
        }
    }

    public string Meaning { get; }

    /// <summary>Each stride's rows, and the mode that it is wholly in.</summary>
    public IEnumerable<(string Label, int Start, int End)> Of(Recording recording)
    {
        if (_firstPhase is not null)
        {
            return Strides.Of(recording, _firstPhase).Select(stride => ("all strides", stride.Start, stride.End));
        }

        int[] marks = StepCount.Rises(recording, recording.Column(_channel), _sign);
        return marks
            .Zip(marks.Skip(1))
            .Where(stride =>
                recording.TimesS[stride.Second] - recording.TimesS[stride.First] is > ShortestS and < LongestS
            )
            .Where(stride => recording.Labels[stride.First..stride.Second].Distinct().Count() == 1)
            .Select(stride => (recording.Labels[stride.First] ?? "unlabelled", stride.First, stride.Second));
    }

    // Like itself a stride later, and unlike itself a step later.
    private static double Periodicity(Recording recording, int channel)
    {
        int every = Math.Max(1, (int)((recording.RateHz ?? 0) / 25));
        float[] values =
        [
            .. recording.Column(channel).Where((value, row) => row % every == 0 && float.IsFinite(value)).Take(3000),
        ];
        var moments = Moments.Of(values);
        int longest = (int)(LongestS * (recording.RateHz ?? 0) / every);
        return moments.Deviation > 0
            ? Enumerable
                .Range(longest / 3, longest - (longest / 3))
                .Select(lag => Likeness(lag) - Likeness(lag / 2))
                .DefaultIfEmpty()
                .Max()
            : 0;

        double Likeness(int lag) =>
            values.Zip(values.Skip(lag), (a, b) => (a - moments.Mean) * (b - moments.Mean)).Sum()
            / (values.Length * moments.Deviation * moments.Deviation);
    }
}
