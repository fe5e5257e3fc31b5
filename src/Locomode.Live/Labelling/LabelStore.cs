using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Data.Writing;

namespace Locomode.Live.Labelling;

/// <summary>The labels of a set of recordings. Nothing is kept of them that is not in the files.</summary>
internal sealed class LabelStore
{
    private readonly Lock _using = new();
    private readonly Dictionary<string, Sheet> _byKey;
    private readonly Dictionary<string, ((DateTime, long) Stamp, SpanFile File)> _loaded = [];

    private LabelStore(IEnumerable<Recording> recordings)
    {
        Sheets = [.. recordings.Select(recording => new Sheet(recording))];
        _byKey = Sheets.ToDictionary(sheet => sheet.Key);
        foreach (var same in Sheets.GroupBy(sheet => Path.GetFullPath(sheet.LabelPath), sheet => sheet.Recording.Name))
        {
            if (same.Distinct().ToArray() is [_, _, ..] files)
            {
                throw new InputException($"{Names.List(files)} would share one file of labels. Rename one.");
            }
        }
    }

    public Sheet[] Sheets { get; }

    public Sheet[] Kept => Array.FindAll(Sheets, sheet => !IsLeftOut(sheet));

    /// <summary>Differs after every change, so that a second page can tell when to look again.</summary>
    public Guid Revision { get; private set; } = Guid.NewGuid();

    public Sheet this[string key] =>
        _byKey.GetValueOrDefault(key) ?? throw new InputException("That recording is not among those being labelled.");

    /// <summary>Reads the recordings, with all their channels beside any that the options' model takes.</summary>
    public static LabelStore Read(string[] paths, ReadOptions options, Action<string> warn)
    {
        options = options with { Needs = options.Needs with { IsLabelling = true, KeepsOtherChannels = true } };
        var recordings = DataSet.Read(FileSearch.Find(paths, options, warn), options, warn);
        DataSet.TellNotes(recordings, recordings, warn);
        return recordings.FindAll(recording => recording.RateHz is not null) is [_, ..] timed
            ? new LabelStore(timed)
            : throw new InputException($"{Names.List(paths)}: there are too few rows to label.");
    }

    public LabelSpan[] SpansOf(Sheet sheet) => SpansIn(FileOf(sheet), sheet);

    public bool IsLeftOut(Sheet sheet) => FileOf(sheet).IsLeftOut(sheet.Part);

    /// <summary>Makes all of the changes and saves them, or none. False if one conflicts with what is there.</summary>
    public bool TryApply(Patch[] patches)
    {
        lock (_using)
        {
            Dictionary<string, SpanFile> changed = [];
            foreach (var patch in patches)
            {
                var sheet = WorthRetrying(() => this[patch.Recording]);
                if (!changed.TryGetValue(sheet.LabelPath, out var file))
                {
                    file = changed[sheet.LabelPath] = WorthRetrying(() => Load(sheet.LabelPath));
                }

                if (patch.ApplyTo(SpansIn(file, sheet)) is not { } spans)
                {
                    return false;
                }

                if (patch.ChangesSpans)
                {
                    file.SetSpans(sheet.Part, sheet.Column, spans);
                }

                file.SetLeftOut(sheet.Part, patch.LeftOut ?? file.IsLeftOut(sheet.Part));
            }

            Revision = WorthRetrying(() => Save(changed, patches));
            return true;
        }
    }

    /// <summary>The changes that give a label another name in every recording.</summary>
    public Patch[] Renaming(string oldName, string newName)
    {
        Patch.CheckLabel(newName);
        return
        [
            .. from sheet in Sheets
            let spans = SpansOf(sheet)
            let renamed = Array.ConvertAll(spans, span =>
                Names.Comparer.Equals(span.Label, oldName) ? span with { Label = newName } : span
            )
            let patch = Patch.Between(sheet, spans, renamed)
            where patch.ChangesSpans
            select patch,
        ];
    }

    // What is wrong there is not the change, which the page must keep until it can be saved.
    private static T WorthRetrying<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException obstacle)
        {
            throw new IOException(obstacle.Message, obstacle);
        }
    }

    private static LabelSpan[] SpansIn(SpanFile file, Sheet sheet) =>
        file.SpansOf(sheet.Part, sheet.Column) ?? sheet.Original;

    private static SpanFile Load(string path) => File.Exists(path) ? SpanFile.Load(path) : new SpanFile();

    private Guid Save(Dictionary<string, SpanFile> changed, Patch[] patches)
    {
        // Writing would make the folder again, and leave labels beside nothing.
        if (
            patches.Select(patch => this[patch.Recording].Recording.Name).FirstOrDefault(name => !File.Exists(name))
            is string gone
        )
        {
            throw new IOException($"{gone} is no longer there.");
        }

        foreach (var (path, file) in changed)
        {
            _loaded.Remove(path);
            WholeFile.Update(path, file.Write);
        }

        return Guid.NewGuid();
    }

    private SpanFile FileOf(Sheet sheet)
    {
        lock (_using)
        {
            var info = new FileInfo(sheet.LabelPath);
            var stamp = info.Exists ? (info.LastWriteTimeUtc, info.Length) : default;
            if (!_loaded.TryGetValue(sheet.LabelPath, out var known) || known.Stamp != stamp)
            {
                known = _loaded[sheet.LabelPath] = (stamp, Load(sheet.LabelPath));
            }

            return known.File;
        }
    }
}
