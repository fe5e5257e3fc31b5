using Locomode.Kernels;
using Locomode.Learning.Examples;

namespace Locomode.Learning.Methods.WindowNetworks;

/// <summary>
/// Sorts the labelled windows into steady ones, classed by mode, and changing ones, classed by transition. Labels
/// such as level>stair_up mark the transitions. Without any, a transition is the start of each new mode.
/// </summary>
internal sealed class TransitionWindows
{
    private readonly int _modes;

    public TransitionWindows(Windows windows, TrainingSet data, int transitionTicks)
    {
        _modes = data.Labels.Length;
        (int From, int To)?[] marks = [.. data.Labels.Select(label => TransitionName.Ends(label, data.Labels))];
        Marks = [.. Enumerable.Range(0, _modes).Where(label => marks[label] is not null)];
        List<(Window Window, (int From, int To) Change)> changing = [];
        foreach (var window in windows.Labelled())
        {
            // A split may have cut the episode into pieces, so its ends come from the labels.
            int[] labels = windows.Runs[window.Run].Labels;
            var found = Marks.Length > 0
                ? Marked(window, labels, marks[window.Class])
                : Early(window, labels, transitionTicks);
            if (found is var (start, from, to) && !data.Forbidden[(from * _modes) + to])
            {
                changing.Add((window with { EpisodeStart = start }, (from, to)));
            }
            else if (marks[window.Class] is null)
            {
                Steady.Add(window);
            }
        }

        // With nothing steady to compare them with, the changing windows are all there is to learn the modes from.
        if (Steady.Count == 0)
        {
            Steady.AddRange(changing.Select(one => one.Window with { Class = one.Change.To }));
        }

        Changes = [.. changing.Select(one => one.Change).Distinct().Order()];
        Changing = [.. changing.Select(one => one.Window with { Class = Array.IndexOf(Changes, one.Change) })];
    }

    /// <summary>The labels that mark transitions, and so are no modes.</summary>
    public int[] Marks { get; }

    public List<Window> Steady { get; } = [];

    public List<Window> Changing { get; }

    /// <summary>The changes that the data shows and the user's rules allow.</summary>
    public (int From, int To)[] Changes { get; }

    /// <summary>[transition, mode]: 1 where the mode is at either end of the transition.</summary>
    public FloatTensor Ends() =>
        FloatTensor.Of(
            Changes.SelectMany(change =>
                Enumerable.Range(0, _modes).Select(mode => mode == change.From || mode == change.To ? 1.0 : 0)
            ),
            Changes.Length,
            _modes
        );

    /// <summary>
    /// [mode, transition]: 1 where the transition leaves that mode. It has no columns if it is not to be used.
    /// </summary>
    public FloatTensor RuleMatrix(bool used) =>
        FloatTensor.Of(
            Enumerable
                .Range(0, used ? _modes : 0)
                .SelectMany(mode => Changes.Select(change => change.From == mode ? 1.0 : 0)),
            _modes,
            used ? Changes.Length : 0
        );

    private static (int Start, int From, int To)? Marked(Window window, int[] labels, (int From, int To)? ends) =>
        ends is var (from, to)
            ? (labels.AsSpan(0, window.LastTick).LastIndexOfAnyExcept(window.Class) + 1, from, to)
            : null;

    // Within so many ticks of a change, and within the first third of the new mode.
    private static (int Start, int From, int To)? Early(Window window, int[] labels, int transitionTicks)
    {
        int lookBack = Math.Max(0, window.LastTick - transitionTicks);
        int before = labels.AsSpan(lookBack..window.LastTick).LastIndexOfAnyExcept(window.Class);
        int start = lookBack + before + 1;
        int from = before < 0 ? -1 : labels[start - 1];
        int thrice = Math.Min(labels.Length, start + (3 * (window.LastTick - start + 1)));
        bool isEarly = from >= 0 && !labels.AsSpan(start..thrice).ContainsAnyExcept(window.Class);
        return isEarly ? (start, from, window.Class) : null;
    }
}
