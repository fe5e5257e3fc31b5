using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Learning;
using Locomode.Reports.Text;
using Locomode.Storage;
using Spectre.Console;

namespace Locomode.Cli.Printing;

/// <summary>
/// Where a command reads and writes: results to the output, and progress and warnings to the error stream.
/// </summary>
internal sealed class Terminal(Stream input, TextWriter output, TextWriter error) : IDisposable
{
    private const int MostWarnings = 30;

    private readonly HashSet<string> _warned = [];
    private readonly HashSet<string> _noted = [];
    private readonly RepeatedWarnings _repeated = new();
    private readonly CancellationTokenSource _stopping = new();
    private bool _stopsGently;
    private bool _holdsWarnings;
    private IAnsiConsole? _progressConsole;

    public Stream Input { get; } = input;

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = TextWriter.Synchronized(error);

    public bool ShowsProgress { get; init; }

    /// <summary>Each message is then one line, a JSON string, so that a program can tell where it ends.</summary>
    public bool NotesAreJson { get; init; }

    /// <summary>How much of the output its reader has yet to take.</summary>
    public Func<int> UnreadBytes { get; init; } = () => 0;

    /// <summary>
    /// For a command that runs until it is stopped: the first Ctrl-C cancels this instead of ending it.
    /// </summary>
    public CancellationToken StopGently()
    {
        _stopsGently = true;
        return _stopping.Token;
    }

    public bool TryStopGently()
    {
        bool gently = _stopsGently && !_stopping.IsCancellationRequested;
        _stopping.Cancel();
        return gently;
    }

    public void Warn(string warning)
    {
        lock (_warned)
        {
            if (_repeated.HoldsBack(warning))
            {
                // The program's own terminal is never disposed.
                AppDomain.CurrentDomain.ProcessExit += _holdsWarnings ? null : ReleaseWarnings;
                _holdsWarnings = true;
            }
            else if (_warned.Count <= MostWarnings && _warned.Add(warning))
            {
                Note(
                    _warned.Count <= MostWarnings
                        ? $"warning: {warning}"
                        : "warning: there are more; 'locomode inspect' lists those about the recordings"
                );
            }
        }
    }

    /// <summary>For what each fold of a cross-validation would say again.</summary>
    public void NoteOnce(string text)
    {
        lock (_noted)
        {
            if (_noted.Add(text))
            {
                Note(text);
            }
        }
    }

    public void Note(string text)
    {
        if (NotesAreJson)
        {
            Error.WriteLine($"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(Printable(text)))}\"");
        }
        else if (_progressConsole is null)
        {
            Error.WriteLine(Printable(text));
        }
        else
        {
            _progressConsole.WriteLine(Printable(text));
        }
    }

    public void Print(string text = "") => Output.WriteLine(Printable(text));

    public void PrintJson(JsonNode json) =>
        Output.WriteLine(json.ToJsonString(new JsonSerializerOptions(JsonText.Options) { WriteIndented = true }));

    public void PrintTables(IEnumerable<(string Heading, TextTable Table)> tables)
    {
        // One with only its names left had no score that applies.
        foreach (var (heading, table) in tables.Where(one => one.Table.Header.Length > 1))
        {
            Print($"{heading}:\n");
            PrintTable(table);
        }
    }

    public void PrintTable(TextTable table)
    {
        Output.WriteLine(MarkdownTable.Of(table, Printable));
        Output.WriteLine();
    }

    /// <summary>Does long work under a progress bar, handing it the run that reports to the bar.</summary>
    public T WithProgress<T>(string title, TrainingRun run, Func<TrainingRun, T> work)
    {
        Output.Flush();
        if (!ShowsProgress)
        {
            Note($"{title} ...");
            return work(run with { Report = NowAndThen() });
        }

        _progressConsole = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        try
        {
            return _progressConsole
                .Progress()
                .Columns(
                    new TaskDescriptionColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new RemainingTimeColumn()
                )
                .Start(context =>
                {
                    var task = context.AddTask(Markup.Escape(Printable(title)), maxValue: 1);
                    var result = work(run with { Report = done => task.Value = done });
                    task.Value = 1;
                    return result;
                });
        }
        finally
        {
            _progressConsole = null;
        }
    }

    public void RestoreCursor() => _progressConsole?.Cursor.Show();

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= ReleaseWarnings;
        ReleaseWarnings(this, EventArgs.Empty);
        _stopping.Dispose();
    }

    private void ReleaseWarnings(object? sender, EventArgs ending)
    {
        lock (_warned)
        {
            Array.ForEach(_repeated.Release(), warning => Note($"warning: {warning}"));
        }
    }

    // A log has no bar, and a long silence in it looks like a hang.
    private Action<double> NowAndThen()
    {
        var sinceNote = Stopwatch.StartNew();
        return done =>
        {
            lock (sinceNote)
            {
                if (sinceNote.Elapsed > TimeSpan.FromSeconds(30))
                {
                    sinceNote.Restart();
                    Note($"{NumberText.Figure(100 * done, 0)}% done");
                }
            }
        };
    }

    // Names and cells come from the user's files, and control characters in them would drive the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));
}
