using Locomode.Data;
using Locomode.Data.Recordings;
using Locomode.Learning.Scoring;
using Locomode.Reports.Pages;
using Locomode.Reports.Text;

namespace Locomode.Reports.Sections;

/// <summary>
/// The timelines of the recordings that it is shown: their worst stretches, and all of each. The more there is, the
/// coarser the signals are drawn, so that a report on any amount of data stays small.
/// </summary>
internal sealed class Timelines
{
    private const double WorstS = 40;
    private const int MostWorst = 16;

    // What a browser draws in about a second.
    private const double LongestS = 180;
    private const int ChannelsPerChart = 12;
    private const int MostPoints = 20_000;

    // A value takes about a byte and a half of the page, and a chart a kilobyte or two besides.
    private const int MostValues = 4_200_000;
    private const int MostValuesBesideScores = 1_500_000;
    private const int MostCharts = 1000;

    private readonly Dictionary<(string, string, string?, int, double), Stretch> _seen = [];

    /// <summary>May be called from any thread; the result does not depend on the order.</summary>
    public void See(Playback playback)
    {
        var decisions = TransitionScorer.AsLabelled(playback).Decisions;
        var recording = playback.Recording;
        See(recording, [.. decisions.Select((decision, row) => recording.IsIncluded(row) ? decision.Label : null)]);
    }

    public void See(Recording recording, string?[]? decided = null)
    {
        double firstS = recording.TimesS.FirstOrDefault();
        var key = (recording.Subject, recording.Place, recording.Side, recording.Rows, firstS);
        lock (_seen)
        {
            // Where folds share a recording, each decides some of its rows.
            if (_seen.GetValueOrDefault(key) is { Decided: { } earlier } && decided is not null)
            {
                decided = [.. earlier.Zip(decided, (one, other) => one ?? other)];
            }

            _seen[key] = new Stretch(recording, decided, 0, recording.Rows);
        }
    }

    public void AddTo(Page page, Palette palette)
    {
        Stretch[] all =
        [
            .. _seen
                .Values.OrderBy(one => one.Recording.Subject, StringComparer.Ordinal)
                .ThenBy(one => one.Recording.Place, StringComparer.Ordinal)
                .ThenBy(one => one.Recording.Side, StringComparer.Ordinal)
                .ThenBy(one => one.Recording.TimesS.FirstOrDefault()),
        ];
        var names = NamesOf(all);
        var worst = all.SelectMany(one => one.Cut(WorstS))
            .Select(one => (Stretch: one, one.WrongS))
            .Where(one => one.WrongS > 0)
            .OrderByDescending(one => one.WrongS)
            .Take(MostWorst)
            .SelectMany(one => Views(one.Stretch, $": {NumberText.Figure(one.WrongS)} s wrong"))
            .ToList();
        int mostValues = worst.Count > 0 ? MostValuesBesideScores : MostValues;
        if (worst.Count > 0)
        {
            AddSection("The worst stretches", $"Up to {MostWorst} with the most errors, worst first.", worst);
        }

        string[] empty = [.. all.Where(one => one.Rows == 0).Select(one => names[one.Recording])];
        AddSection(
            "Each recording",
            $"In parts of up to {LongestS / 60} minutes and {ChannelsPerChart} channels."
                + (empty.Length > 0 ? $" These have no samples to draw: {Names.List(empty)}." : ""),
            [.. all.SelectMany(one => one.Cut(LongestS)).SelectMany(one => Views(one, ""))]
        );

        IEnumerable<View> Views(Stretch stretch, string remark)
        {
            int count = stretch.Recording.Channels.Length;
            string name = $"{names[stretch.Recording]}, from {NumberText.Figure(stretch.FromS)} s{remark}";
            return Enumerable
                .Range(0, count)
                .Chunk(ChannelsPerChart)
                .DefaultIfEmpty([])
                .Select(some => new View(
                    some.Length < count ? $"{name}, channels {some[0] + 1} to {some[^1] + 1}" : name,
                    stretch,
                    some
                ));
        }

        void AddSection(string heading, string note, List<View> views)
        {
            var shown = Chosen(views);
            double thinning = shown.Sum(view => (double)view.Stretch.Rows * view.Channels.Length) / mostValues;
            page.Section(
                heading,
                $"{note} Times and units are the recording's own. Drag to zoom; double-click to zoom out."
                    + Coarseness(shown.Max(view => (int?)view.GroupRows(thinning)) ?? 1)
                    + LeftOut([.. views.Except(shown)], views.Count)
            );
            page.Charts(
                shown.Select(view =>
                    (view.Name, TimelineChart.Of(view.Stretch, view.Channels, view.GroupRows(thinning), palette))
                )
            );
        }
    }

    // A file's name will do, unless the person has two of that name.
    private static Dictionary<Recording, string> NamesOf(Stretch[] all)
    {
        var paths = all.Select(one => one.Recording)
            .ToLookup(one => (one.Subject, Path.GetFileName(one.Name)), one => one.Name);
        return all.Select(one => one.Recording).ToDictionary(one => one, Name);

        string Name(Recording one)
        {
            string file = Path.GetFileName(one.Name);
            bool isShared = paths[(one.Subject, file)].Any(path => path != one.Name);
            string?[] parts = [one.Subject, isShared ? one.Name : file, one.Trial, one.Side];
            return string.Join(", ", parts.Where(part => part is [_, ..]));
        }
    }

    // Every person is shown before anyone's second recording, and every recording before any second part.
    private static List<View> Chosen(List<View> views)
    {
        var kept = views
            .GroupBy(view => view.Stretch.Recording)
            .GroupBy(recording => recording.Key.Subject)
            .SelectMany(person => person.Index())
            .SelectMany(own => own.Item.Select((view, part) => (View: view, Rank: (part, own.Index))))
            .OrderBy(one => one.Rank)
            .Take(MostCharts)
            .Select(one => one.View)
            .ToHashSet();
        return views.FindAll(kept.Contains);
    }

    private static string Coarseness(int groupRows) =>
        groupRows == 1
            ? ""
            : $" To keep the page small, only the lowest and the highest of up to {groupRows} samples in a row are "
                + "drawn. A report on fewer files shows more.";

    private static string LeftOut(View[] left, int all) =>
        left.Length == 0
            ? ""
            : $" Left out are {left.Length} of the {all} charts, which a report on fewer files would have: "
                + $"{string.Join("; ", left.Take(5).Select(view => view.Name))}"
                + (left.Length > 5 ? "; and more." : ".");

    private sealed record View(string Name, Stretch Stretch, int[] Channels)
    {
        /// <summary>How many rows give two points, for the points to be so many times fewer than the rows.</summary>
        public int GroupRows(double thinning)
        {
            thinning = Math.Max(thinning, (double)Stretch.Rows / MostPoints);
            return thinning > 1 ? (int)Math.Ceiling(2 * thinning) : 1;
        }
    }
}
