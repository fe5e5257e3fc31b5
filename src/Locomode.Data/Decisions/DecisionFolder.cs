using Locomode.Data.Recordings;
using Locomode.Data.Writing;

namespace Locomode.Data.Decisions;

/// <summary>
/// Gathers out-of-fold decisions, on any thread, and writes them. One file may hold rows from several folds, as when it
/// has several people or the split is within them.
/// </summary>
internal sealed class DecisionFolder(IReadOnlyList<DecisionFile> files)
{
    // A fold's copy of a recording shares its times.
    private readonly Dictionary<double[], string[]> _linesByTimes = [];

    public IReadOnlyList<DecisionFile> Files => files;

    /// <param name="scored">The recording, with the rows that this fold scores.</param>
    /// <param name="lines">The header, and a line for each of its rows.</param>
    public void Add(Recording scored, string[] lines)
    {
        lock (_linesByTimes)
        {
            if (_linesByTimes.TryAdd(scored.TimesS, lines))
            {
                return;
            }

            string[] kept = _linesByTimes[scored.TimesS];
            CheckAlike(scored, kept[0], lines[0]);
            foreach (int row in Enumerable.Range(0, scored.Rows).Where(scored.IsIncluded))
            {
                kept[row + 1] = lines[row + 1];
            }
        }
    }

    /// <summary>Returns the files that were left out, since no fold scored them.</summary>
    public string[] Write()
    {
        var isScored = files.ToLookup(file => file.Recordings.All(one => _linesByTimes.ContainsKey(one.TimesS)));
        foreach (var (path, recordings) in isScored[true])
        {
            string[][] parts = [.. recordings.Select(one => _linesByTimes[one.TimesS])];
            Array.ForEach(parts, part => CheckAlike(recordings[0], parts[0][0], part[0]));
            WholeFile.WriteText(path, writer =>
            {
                foreach (string line in parts.SelectMany(part => part.Skip(1)).Prepend(parts[0][0]))
                {
                    writer.Write(line);
                    writer.Write('\n');
                }
            });
        }

        return [.. isScored[false].Select(file => file.Recordings[0].Name)];
    }

    private static void CheckAlike(Recording recording, string header, string other)
    {
        if (header != other)
        {
            throw new InputException(
                $"{recording.Name}: the folds that score it give different columns, so its decisions cannot be "
                    + $"written as one file: {header} and {other}."
            );
        }
    }
}
