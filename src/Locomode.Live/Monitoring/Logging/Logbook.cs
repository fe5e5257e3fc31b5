using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Data.Writing;
using Locomode.Storage;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>
/// The recording in progress and its label. They live here and not in the page, so a phone may come and go.
/// </summary>
internal sealed class Logbook : IDisposable
{
    private const int LongestLabel = 60;
    private const long RefusalMs = 8000;

    private readonly TrialFolder _trials;
    private readonly Func<MendsMade> _mended;
    private readonly List<string> _labels;

    // Labels that were typed for the taps that can still be undone, with how many taps came before each.
    private readonly Stack<(string Label, int Taps)> _typed = new();
    private readonly Lock _changing = new();
    private readonly Timer _saving;
    private volatile Recorder? _recorder;
    private string _person = "";
    private string _nextLabel = "";
    private (string Text, bool IsLoss, string? Path) _outcome = ("", false, null);
    private (string? Text, long AtMs) _refusal;

    /// <param name="folder">Where the recordings go.</param>
    /// <param name="labels">Those to offer.</param>
    /// <param name="mended">Tells what the samples have had.</param>
    public Logbook(string folder, IEnumerable<string> labels, Func<MendsMade> mended)
    {
        Directory.CreateDirectory(folder);
        _trials = new TrialFolder(folder);
        _mended = mended;
        _labels = [.. labels];
        _saving = new Timer(_ => Write(recorder => recorder.Save()), null, 250, 250);
    }

    public bool IsRecording => _recorder is not null;

    public void Add(double timeS, ReadOnlySpan<float> sample)
    {
        try
        {
            _recorder?.Add(timeS, sample);
        }
        catch (ObjectDisposedException)
        {
            // The recording was stopped while this sample was on its way.
        }
    }

    public void Start(string person, string[] channels, IEnumerable<(string Key, string Text)> notes)
    {
        lock (_changing)
        {
            if (_recorder is not null || channels.Length == 0)
            {
                throw new InputException(
                    _recorder is null ? "No samples have arrived yet." : "A recording is already running."
                );
            }

            _person = _trials.Person(person);
            var filled = notes.Select(note => note with { Text = note.Text.Trim() }).Where(note => note.Text != "");
            _recorder = new Recorder(_trials.NewPath(_person), channels, _nextLabel, [.. filled], _mended());

            // The next recording must not start under a label that no one chose for it.
            _nextLabel = "";
            _outcome = ("", false, null);
            _refusal.Text = null;
        }
    }

    /// <summary>Labels the samples from now on; an empty label leaves them unlabelled.</summary>
    public void Label(string text)
    {
        string label = LabelText.Plain(text) ?? "";
        lock (_changing)
        {
            string? known = label == "" ? "" : _labels.Find(one => Names.Comparer.Equals(one, label));
            if (
                label.Length > LongestLabel
                || label.Any(char.IsControl)
                || (known is null && _labels.Count >= Limits.Labels)
            )
            {
                throw new InputException(
                    $"A label is one line of up to {LongestLabel} characters, and there can be {Limits.Labels} of them."
                );
            }

            if (known is null)
            {
                _labels.Add(label);
                _typed.Push((label, _recorder?.Taps ?? -1));
            }

            _nextLabel = IsRecording ? "" : known ?? label;
            _refusal.Text = null;
            Write(recorder => recorder.Tap(known ?? label));
        }
    }

    /// <summary>Takes back the last tap, and with it the button of a label that was typed for it.</summary>
    public void Undo()
    {
        lock (_changing)
        {
            if (_recorder is not { Taps: > 0 and int taps })
            {
                throw new InputException("There is no tap to undo.");
            }

            if (_typed.TryPeek(out var typed) && typed.Taps == taps - 1)
            {
                _labels.Remove(_typed.Pop().Label);
            }

            Write(recorder => recorder.Undo());
        }
    }

    /// <summary>For an order that no one is waiting on. If it is refused, the page is told when it next asks.</summary>
    public void Late(Action order)
    {
        try
        {
            order();
        }
        catch (Exception refusal) when (refusal is InputException or IOException or UnauthorizedAccessException)
        {
            lock (_changing)
            {
                _refusal = (refusal.Message, Environment.TickCount64);
            }
        }
    }

    public void Stop() =>
        Write(recorder =>
        {
            _recorder = null;
            recorder.Save();
            recorder.Dispose();
            _outcome = recorder.HasRows
                ? ($"Saved {TrialFolder.NameOf(recorder.Path)}.{Mishaps(recorder)}", false, recorder.Path)
                : ("Nothing was saved, since no samples arrived.", true, null);
        });

    public void Move(string trial, bool discard)
    {
        lock (_changing)
        {
            _trials.Move(Finished(trial), discard);
            _outcome = ($"{(discard ? "Discarded" : "Put back")} {trial}.", false, null);
        }
    }

    public string PathOfFinished(string trial) => _trials.Find(Finished(trial), discarded: false).FullName;

    public JsonArray TrialsJson() => _trials.Json(_recorder?.Path);

    public JsonObject Json(LabelColours colours)
    {
        lock (_changing)
        {
            var (message, isLoss, _) =
                _recorder is not null ? (Mishaps(_recorder), false, null)
                : _outcome.Path is string saved && !File.Exists(saved)
                    ? ($"{TrialFolder.NameOf(saved)} has been moved or deleted.", true, null)
                : _outcome;
            return new JsonObject
            {
                ["person"] = IsRecording ? _person : null,
                ["seconds"] = _recorder?.Clock.Seconds,
                ["label"] = _recorder?.Label ?? _nextLabel,
                ["can_undo"] = _recorder?.Taps > 0,
                ["labels"] = JsonText.Array(_labels),
                ["colours"] = JsonText.Array(colours.Of(_labels)),
                ["people"] = JsonText.Array(_trials.People),
                ["message"] = message,
                ["is_loss"] = isLoss,
                ["refusal"] = Environment.TickCount64 - _refusal.AtMs < RefusalMs ? _refusal.Text : null,
            };
        }
    }

    public void Dispose()
    {
        _saving.Dispose();
        Stop();
    }

    private static string Mishaps(Recorder recorder) =>
        (recorder.WasRemade ? " Its file was moved or deleted meanwhile, and has been written again." : "")
        + (recorder.Clock.RestartS is double restartS ? $" The source's clock began again at {(long)restartS} s." : "");

    private string Finished(string trial) =>
        _recorder is { } running && TrialFolder.NameOf(running.Path) == trial
            ? throw new InputException("That recording is still running. Stop it first.")
            : trial;

    // A recording that cannot be written is ended, so that no one walks on for nothing.
    private void Write(Action<Recorder> write)
    {
        lock (_changing)
        {
            if (_recorder is not { } recorder)
            {
                return;
            }

            try
            {
                write(recorder);
            }
            catch (Exception failure) when (WriteFailure.Is(failure))
            {
                _recorder = null;
                string cause = WriteFailure.Reason(failure);
                _outcome = ($"The recording has stopped, because it could not be written: {cause}", true, null);
                Late(recorder.Dispose);
            }

            if (_recorder is null)
            {
                _typed.Clear();
            }
        }
    }
}
