using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Columns;
using Locomode.Data.Mending;
using Locomode.Reports.Pages;
using Locomode.Storage;

namespace Locomode.Live.Monitoring;

/// <summary>
/// The recording in progress and its label. They live here and not in the page, so a phone may come and go.
/// </summary>
internal sealed class Logbook : IDisposable
{
    private readonly string _folder;
    private readonly List<string> _labels;
    private readonly Func<MendsMade> _mended;
    private readonly Lock _changing = new();
    private readonly Timer _saving;
    private volatile Recorder? _recorder;
    private volatile string _label = "";
    private string _message = "";
    private string? _refusal;

    /// <param name="folder">Where the recordings go.</param>
    /// <param name="labels">Those to offer.</param>
    /// <param name="mended">Tells what the samples have had.</param>
    public Logbook(string folder, IEnumerable<string> labels, Func<MendsMade> mended)
    {
        _mended = mended;
        Directory.CreateDirectory(folder);
        _folder = folder;
        _labels = [.. labels];
        _saving = new Timer(_ => Save(finish: false), null, 250, 250);
    }

    public bool IsRecording => _recorder is not null;

    public void Add(double timeS, ReadOnlySpan<float> sample)
    {
        try
        {
            _recorder?.Add(timeS, sample, _label);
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

            _recorder = new Recorder(_folder, person.Trim(), channels, notes, _mended());
            _message = "";
            _refusal = null;
        }
    }

    /// <summary>Labels the samples from now on; an empty label leaves them unlabelled.</summary>
    public void Label(string text)
    {
        string label = LabelText.Plain(text) ?? "";
        lock (_changing)
        {
            if (
                label.Length > 60
                || label.Any(char.IsControl)
                || (_labels.Count >= Limits.Labels && !_labels.Contains(label))
            )
            {
                throw new InputException(
                    $"A label is one line of up to 60 characters, and there can be {Limits.Labels} of them."
                );
            }

            if (label.Length > 0 && !_labels.Contains(label))
            {
                _labels.Add(label);
            }

            _label = label;
            _refusal = null;
        }
    }

    /// <summary>
    /// The same for a tap that no one is waiting on. If it is refused, the page is told when it next asks.
    /// </summary>
    public void LabelLate(string text)
    {
        lock (_changing)
        {
            try
            {
                Label(text);
            }
            catch (InputException refusal)
            {
                _refusal = refusal.Message;
            }
        }
    }

    public void Stop() => Save(finish: true);

    public JsonObject Json()
    {
        lock (_changing)
        {
            var palette = new Palette(_labels);
            return new JsonObject
            {
                ["person"] = _recorder?.Person,
                ["seconds"] = _recorder?.Seconds,
                ["label"] = _label,
                ["labels"] = JsonText.Array(_labels),
                ["colours"] = JsonText.Array(_labels.Select(label => palette[label])),
                ["people"] = JsonText.Array(People()),
                ["message"] = _message,
                ["refusal"] = _refusal,
            };
        }
    }

    public void Dispose()
    {
        _saving.Dispose();
        Stop();
    }

    private IEnumerable<string> People() =>
        Directory.Exists(_folder)
            ? new DirectoryInfo(_folder)
                .EnumerateDirectories()
                .Select(person => person.Name)
                .Order(StringComparer.Ordinal)
            : [];

    private void Save(bool finish)
    {
        lock (_changing)
        {
            if (_recorder is not { } recorder)
            {
                return;
            }

            _recorder = finish ? null : recorder;
            try
            {
                recorder.Save();
                _message = finish ? $"Saved {recorder.Person}/{Path.GetFileName(recorder.Path)}." : "";
            }
            catch (IOException failure)
            {
                _recorder = null;
                _message = $"The recording has stopped, because it could not be written: {failure.Message}";
            }

            // The next recording must not start under a label that no one chose for it.
            if (_recorder is null)
            {
                recorder.Dispose();
                _label = "";
            }
        }
    }
}
