using Locomode.Data.Labelling;
using Locomode.Data.Recordings;

namespace Locomode.Live.Labelling;

/// <summary>One recording on the labelling page, with the labels that it came with.</summary>
internal sealed class Sheet
{
    public Sheet(Recording recording)
    {
        Recording = recording;
        ClockS = LabelSpan.ClockOf(recording);
        Original = LabelSpan.Of(recording, ClockS, byModel: false);
        LabelPath = SpanFile.PathFor(recording.Name);
    }

    public Recording Recording { get; }

    public double[] ClockS { get; }

    public LabelSpan[] Original { get; }

    public string LabelPath { get; }

    public string Part => Recording.Notes.Part;

    public string Column => Recording.LabelName!;

    /// <summary>Names it to the page, the same in every run of the server.</summary>
    public string Key => $"{Path.GetFullPath(Recording.Name)}|{Part}|{Column}";

    public string Title => $"{Path.GetFileName(Recording.Name)} {Part}".TrimEnd();

    public double StartS => ClockS[0];

    public double EndS => ClockS[^1] + Recording.PeriodS;

    public Recording LabelledWith(LabelSpan[] spans) => Recording with { Labels = LabelSpan.Spread(spans, ClockS) };

    public LabelSpan[] ModelSpans(string?[] labels) =>
        LabelSpan.Of(Recording with { Labels = labels }, ClockS, byModel: true);
}
