using Locomode.Data.Recordings;

namespace Locomode.Reports.Sections;

/// <summary>Some rows of a recording, with what was decided on each row of the whole, if anything was.</summary>
internal sealed record Stretch(Recording Recording, string?[]? Decided, int Start, int End)
{
    // A longer gap would squeeze the signals into the ends of a chart.
    private const double LongestGapS = 60;

    public int Rows => End - Start;

    public double FromS => Recording.TimesS[Start];

    public double WrongS => Enumerable.Range(Start, Rows).Count(IsWrong) * Recording.PeriodS;

    public bool IsWrong(int row) =>
        Decided?[row] is string decision && Recording.Labels[row] is string truth && truth != decision;

    /// <summary>In equal parts of at most so long, and apart where the clock starts again or leaps.</summary>
    public IEnumerable<Stretch> Cut(double longestS)
    {
        double mostRows = Math.Max(100, longestS * (Recording.RateHz ?? 1));
        int start = Start;
        for (int end = Start + 1; end <= End; end++)
        {
            if (end == End || Recording.TimesS[end] - Recording.TimesS[end - 1] is < -1 or > LongestGapS)
            {
                int rows = (int)Math.Ceiling((end - start) / Math.Ceiling((end - start) / mostRows));
                for (; start < end; start = Math.Min(start + rows, end))
                {
                    yield return this with { Start = start, End = Math.Min(start + rows, end) };
                }
            }
        }
    }
}
