using Locomode.Data.Converting;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;
using Locomode.Learning.Examples;

namespace Locomode.Reports.Sections;

/// <summary>
/// Cuts recordings into strides for pictures: at initial contact if they are labelled with phases, where their cycle
/// starts again if they have one, and otherwise, as Sherratt (2022) does with the shank's swing, at the rise of the
/// channel that best repeats once a stride.
/// </summary>
internal sealed class StrideMarks
{
    public const string AllStrides = "all strides";

    private const double ShortestS = 0.6;
    private const double LongestS = 2.2;

    private readonly Func<Recording, IEnumerable<(int Start, int End)>> _cut;
    private readonly bool _phasesLead;

    /// <param name="recordings">All that will be cut.</param>
    /// <param name="firstPhase">The phase that starts at initial contact, if there are phases.</param>
    /// <param name="phaseColumn">The column that has them, if they are not the leading labels.</param>
    public StrideMarks(IReadOnlyList<Recording> recordings, string? firstPhase, string? phaseColumn = null)
    {
        _phasesLead = firstPhase is not null && phaseColumn is null;
        if (firstPhase is not null && recordings.Any(one => Phases(one).Contains(firstPhase)))
        {
            _cut = one => Strides.Of(one with { Labels = Phases(one) }, firstPhase);
            Meaning = $"0% is initial contact, where {firstPhase} starts.";
        }
        else if (recordings.Any(one => CycleStrides(one).Any()))
        {
            _cut = CycleStrides;
            Meaning = "0% is where the true cycle starts again.";
        }
        else
        {
            Recording[] some = [.. recordings.Where((_, index) => index % (1 + (recordings.Count / 8)) == 0)];
            int channel = Enumerable
                .Range(0, some[0].Channels.Length)
                .MaxBy(at => some.Sum(one => Periodicity(one, at)));
            double skew = some.Select(one => Moments.Of(one.Column(channel)).Skew).Where(double.IsFinite).Sum();
            _cut = one => SignalStrides(one, channel, skew < 0 ? -1 : 1);
            Meaning =
                $"No phases were read, so 0% is where {some[0].Channels[channel]} "
                + $"{(skew < 0 ? "falls" : "rises")} each stride.";
        }

        string?[] Phases(Recording one) =>
            phaseColumn is null ? one.Labels : one.LabelsNamed(phaseColumn)?.Labels ?? new string?[one.Rows];
    }

    public string Meaning { get; }

    /// <summary>Each stride's rows, and the mode that it is wholly in.</summary>
    public IEnumerable<(string Label, int Start, int End)> Of(Recording recording) =>
        _cut(recording)
            .Where(stride => _phasesLead || recording.Labels[stride.Start..stride.End].Distinct().Count() == 1)
            .Select(stride => (LabelAt(recording, stride.Start), stride.Start, stride.End));

    private string LabelAt(Recording recording, int row) =>
        _phasesLead || recording.Labels[row] is "" ? AllStrides : recording.Labels[row] ?? "unlabelled";

    private static IEnumerable<(int Start, int End)> CycleStrides(Recording recording)
    {
        float[] cycle = recording.Cycle?.Values ?? [];
        int start = -1;
        for (int row = 1; row < cycle.Length; row++)
        {
            if (float.IsNaN(cycle[row]) || recording.BreaksBefore(row))
            {
                start = -1;
            }
            else if (cycle[row] < cycle[row - 1] - 0.5f)
            {
                if (start >= 0)
                {
                    yield return (start, row);
                }

                start = row;
            }
        }
    }

    private static IEnumerable<(int Start, int End)> SignalStrides(Recording recording, int channel, double sign)
    {
        int[] marks = StepCount.Rises(recording, recording.Column(channel), sign);
        return marks
            .Zip(marks.Skip(1))
            .Where(stride =>
                recording.TimesS[stride.Second] - recording.TimesS[stride.First] is > ShortestS and < LongestS
            );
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
