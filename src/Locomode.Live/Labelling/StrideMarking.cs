using Locomode.Data;
using Locomode.Data.Labelling;
using Locomode.Learning;
using Locomode.Learning.Analysis.Cycles;

namespace Locomode.Live.Labelling;

/// <summary>Where a phase starts in the mean stride, in percent.</summary>
internal sealed record PhaseMark(string Label, double Percent);

/// <summary>The user's marks on the mean stride.</summary>
/// <param name="Marks">One for each phase.</param>
/// <param name="Replaces">Whether they take the place of labels that are there.</param>
/// <param name="Recording">The key of the one recording to label; null for all.</param>
internal sealed record MarkedStride(PhaseMark[] Marks, bool Replaces, string? Recording = null);

/// <summary>Finds the cycle in all the recordings, so that marks on their mean stride label every stride.</summary>
internal sealed class StrideMarking
{
    private readonly LabelStore _store;
    private readonly Sheet[] _sheets;

    public StrideMarking(LabelStore store)
    {
        _store = store;
        _sheets = store.Kept;
        Cycle = CycleFinder.Find([.. _sheets.Select(sheet => sheet.Recording)], zero: null, new TrainingRun());
    }

    public FoundCycle Cycle { get; }

    public Patch[] Patches(MarkedStride marked)
    {
        PhaseMark[] marks = [.. marked.Marks.OrderBy(mark => mark.Percent)];
        if (
            marks.Length < 2
            || marks.Any(mark => mark.Percent is not (>= 0 and < 100))
            || marks.DistinctBy(mark => mark.Percent).Count() < marks.Length
        )
        {
            throw new InputException("Mark two phases or more, each at its own place from 0 to under 100%.");
        }

        Array.ForEach(marks, mark => Patch.CheckLabel(mark.Label));
        var sheets = _sheets.Where(sheet => marked.Recording is null || sheet.Key == marked.Recording);
        return [.. sheets.Select(PatchOf).Where(patch => patch.ChangesSpans)];

        string? PhaseAt(float cycle) =>
            float.IsNaN(cycle) ? null : marks.LastOrDefault(mark => mark.Percent <= 100 * cycle, marks[^1]).Label;

        Patch PatchOf(Sheet sheet)
        {
            var own = _store.SpansOf(sheet);
            var phases = sheet.ModelSpans(Array.ConvertAll(Cycle.Of(Array.IndexOf(_sheets, sheet)), PhaseAt));
            var (upper, lower) = marked.Replaces ? (phases, own) : (own, phases);
            return Patch.Between(sheet, own, [.. upper, .. LabelSpan.Outside(lower, upper)]);
        }
    }
}
