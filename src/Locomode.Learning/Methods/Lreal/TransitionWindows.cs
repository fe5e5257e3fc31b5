using Locomode.Kernels;
using Locomode.Learning.Training;

namespace Locomode.Learning.Methods.Lreal;

/// <summary>
/// Sorts the labelled windows into steady ones, classed by mode, and changing ones, classed by transition.
/// </summary>
internal sealed class TransitionWindows
{
    private readonly int _modes;

    public TransitionWindows(Windows windows, TrainingSet data, int transitionTicks)
    {
        _modes = data.Labels.Length;
        List<(Window Window, (int From, int To) Change)> changing = [];
        foreach (var window in windows.Labelled())
        {
            // A split may have cut the episode into pieces, so its true ends come from the labels.
            var labels = data.Runs[window.Run].Labels.AsSpan();
            int lookBack = Math.Max(0, window.LastTick - transitionTicks);
            int before = labels[lookBack..window.LastTick].LastIndexOfAnyExcept(window.Class);
            int start = lookBack + before + 1;
            int from = before < 0 ? -1 : labels[start - 1];
            int thrice = Math.Min(labels.Length, start + (3 * (window.LastTick - start + 1)));
            bool isEarly = from >= 0 && !labels[start..thrice].ContainsAnyExcept(window.Class);
            if (isEarly && !data.Forbidden[(from * _modes) + window.Class])
            {
                changing.Add((window with { EpisodeStart = start }, (from, window.Class)));
            }
            else
            {
                Steady.Add(window);
            }
        }

        // With nothing steady to compare them with, the changing windows are all there is to learn the modes from.
        if (Steady.Count == 0)
        {
            Steady.AddRange(changing.Select(one => one.Window));
        }

        Changes = [.. changing.Select(one => one.Change).Distinct().Order()];
        Changing = [.. changing.Select(one => one.Window with { Class = Array.IndexOf(Changes, one.Change) })];
    }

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
}
