using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Locomode.Data;

namespace Locomode.Live.Monitoring.Logging;

/// <summary>
/// The folder that is recorded into: PERSON/DATE-TIME.csv for each trial. A discarded trial has the same place under a
/// hidden folder, which no command reads.
/// </summary>
internal sealed partial class TrialFolder(string root)
{
    private const string Discarded = ".discarded";
    private const int MostListed = 200;
    private const int LongestRow = 1 << 16;

    public string[] People => [.. PeopleIn(root).Select(person => person.Name).Order(StringComparer.Ordinal)];

    public static string NameOf(string path) => $"{new FileInfo(path).Directory!.Name}/{Path.GetFileName(path)}";

    /// <summary>The name as it is spelt in the folder, if the person has been recorded before.</summary>
    public string Person(string typed)
    {
        string name = string.Join(' ', typed.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        name = People.Contains(name) ? name : Array.Find(People, one => Names.Comparer.Equals(one, name)) ?? name;
        return PersonName().IsMatch(name) && new DirectoryInfo(Path.Combine(root, name)).LinkTarget is null
            ? name
            : throw new InputException("A person's name is letters and digits, with spaces, - or _ between them.");
    }

    public string NewPath(string person)
    {
        string stem = DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        string name = Enumerable
            .Range(1, 1000)
            .Select(number => Path.Combine(person, number == 1 ? $"{stem}.csv" : $"{stem}-{number}.csv"))
            .First(one => !File.Exists(Path.Combine(root, one)) && !File.Exists(Path.Combine(root, Discarded, one)));
        return Path.GetFullPath(Path.Combine(root, name));
    }

    /// <summary>The newest trials, whichever run of the monitor made them.</summary>
    /// <param name="unfinished">One to leave out.</param>
    public JsonArray Json(string? unfinished) =>
        new([
            .. Trials(discarded: false)
                .Select(file => (File: file, IsDiscarded: false))
                .Concat(Trials(discarded: true).Select(file => (File: file, IsDiscarded: true)))
                .Where(trial => trial.File.FullName != unfinished)
                .OrderByDescending(trial => Path.GetFileNameWithoutExtension(trial.File.Name), StringComparer.Ordinal)
                .Take(MostListed)
                .Select(trial => new JsonObject
                {
                    ["name"] = NameOf(trial.File.FullName),
                    ["seconds"] = LastTimeS(trial.File),
                    ["discarded"] = trial.IsDiscarded,
                }),
        ]);

    /// <summary>A name from a page is only ever looked up, so it cannot lead out of the folder.</summary>
    public FileInfo Find(string name, bool discarded) =>
        Trials(discarded).FirstOrDefault(file => NameOf(file.FullName) == name)
        ?? throw new InputException($"{name} is no longer there.");

    /// <summary>Discards a trial or puts it back, with its notes and label files.</summary>
    public void Move(string name, bool discard)
    {
        var trial = Find(name, discarded: !discard);
        var from = trial.Directory!;
        var to = new DirectoryInfo(Path.Combine(root, discard ? Discarded : "", from.Name));
        var own = new Regex($@"^\.?{Path.GetFileNameWithoutExtension(trial.Name)}([._]|-[a-z])");
        FileInfo[] files = [.. from.EnumerateFiles().Where(file => own.IsMatch(file.Name))];
        if (Array.Find(files, file => File.Exists(Path.Combine(to.FullName, file.Name))) is { } taken)
        {
            throw new InputException($"{to.FullName} has a {taken.Name} already.");
        }

        to.Create();
        Array.ForEach(files, file => file.MoveTo(Path.Combine(to.FullName, file.Name)));
        if (from.GetFileSystemInfos() is [])
        {
            from.Delete();
        }
    }

    private static IEnumerable<DirectoryInfo> PeopleIn(string folder) =>
        Directory.Exists(folder)
            ? new DirectoryInfo(folder).GetDirectories().Where(one => one.LinkTarget is null && one.Name[0] != '.')
            : [];

    private static double? LastTimeS(FileInfo trial)
    {
        using var file = new FileStream(trial.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] end = new byte[Math.Min(file.Length, LongestRow)];
        file.Position = file.Length - end.Length;
        file.ReadExactly(end);
        var rows = end.AsSpan().TrimEnd((byte)'\n');
        return Names.AsNumber(Encoding.UTF8.GetString(rows[(rows.LastIndexOf((byte)'\n') + 1)..]).Split(',')[0]);
    }

    [GeneratedRegex(@"^[\p{L}\p{N}]([\p{L}\p{M}\p{N} _-]{0,58}[\p{L}\p{M}\p{N}])?\z")]
    private static partial Regex PersonName();

    [GeneratedRegex(@"^[0-9]{8}-[0-9]{6}(-[0-9]+)?\.csv\z")]
    private static partial Regex TrialName();

    private IEnumerable<FileInfo> Trials(bool discarded) =>
        PeopleIn(Path.Combine(root, discarded ? Discarded : ""))
            .SelectMany(person => person.GetFiles())
            .Where(file => TrialName().IsMatch(file.Name));
}
