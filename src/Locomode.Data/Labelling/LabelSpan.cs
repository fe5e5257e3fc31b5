using Locomode.Data.Recordings;

namespace Locomode.Data.Labelling;

/// <summary>A label from a time up to, and not including, another.</summary>
/// <param name="Start">In seconds on <see cref="ClockOf"/>.</param>
/// <param name="End">The same.</param>
/// <param name="Label">What it says.</param>
/// <param name="ByModel">Whether it is model-labelled.</param>
internal sealed record LabelSpan(double Start, double End, string Label, bool ByModel)
{
    // Times are written to the microsecond.
    private const int Decimals = 6;
    private const double SlackS = 1e-6;

    /// <summary>The recording's own times, except that where its clock starts again they count on.</summary>
    public static double[] ClockOf(Recording recording)
    {
        double[] timesS = [.. recording.TimesS];
        double addedS = 0;
        for (int row = 1; row < timesS.Length; row++)
        {
            if (recording.TimesS[row] < recording.TimesS[row - 1] && recording.BreaksBefore(row))
            {
                addedS = timesS[row - 1] + recording.PeriodS - recording.TimesS[row];
            }

            timesS[row] = Math.Max(timesS[row - 1], recording.TimesS[row] + addedS);
        }

        return timesS;
    }

    /// <summary>The episodes of a recording's leading labels.</summary>
    public static LabelSpan[] Of(Recording recording, double[] clockS, bool byModel)
    {
        double Before(int row) => Math.Round(clockS[row], Decimals);
        double After(int row) =>
            row + 1 < recording.Rows && clockS[row + 1] - clockS[row] < 2 * recording.PeriodS
                ? Before(row + 1)
                : Math.Round(clockS[row] + recording.PeriodS, Decimals);
        return
        [
            .. recording
                .LabelColumns[0]
                .Runs()
                .Where(run => run.Label is not (null or ""))
                .Select(run => new LabelSpan(Before(run.Start), After(run.End - 1), run.Label!, byModel))
                .Where(span => span.End > span.Start),
        ];
    }

    /// <summary>The label at each time. The spans are in order and do not overlap.</summary>
    public static string?[] Spread(LabelSpan[] spans, double[] clockS)
    {
        int next = 0;
        return Array.ConvertAll(clockS, timeS =>
        {
            while (next < spans.Length && spans[next].End <= timeS + SlackS)
            {
                next++;
            }

            return next < spans.Length && spans[next].Start <= timeS + SlackS ? spans[next].Label : null;
        });
    }

    /// <summary>What is left of some spans outside others. Each list is in order and without overlaps.</summary>
    public static IEnumerable<LabelSpan> Outside(LabelSpan[] spans, LabelSpan[] others)
    {
        int first = 0;
        foreach (var span in spans)
        {
            while (first < others.Length && others[first].End <= span.Start)
            {
                first++;
            }

            double start = span.Start;
            for (int other = first; other < others.Length && others[other].Start < span.End; other++)
            {
                if (others[other].Start > start)
                {
                    yield return span with
                    {
                        Start = start,
                        End = others[other].Start,
                    };
                }

                start = others[other].End;
            }

            if (start < span.End)
            {
                yield return span with
                {
                    Start = start,
                };
            }
        }
    }

    /// <summary>The first of some spans in order that overlaps the next; null if none does.</summary>
    public static LabelSpan? FirstOverlap(LabelSpan[] spans) =>
        spans.Zip(spans.Skip(1)).FirstOrDefault(pair => pair.First.End > pair.Second.Start).First;
}
