namespace Locomode.Data.Writing;

/// <summary>Mirrors a folder of recordings as a folder of CSV files.</summary>
internal static class OutputFolder
{
    /// <summary>Where each file's result goes. Refuses, before anything is written, a plan that would lose a file.</summary>
    public static List<(DataFile File, string Path)> Plan(IReadOnlyList<DataFile> files, string folder)
    {
        List<(DataFile File, string Path)> plan = [.. files.Select(file => (file, Path.Combine(folder, $"{file.Stem}.csv")))];
        if (plan.GroupBy(step => step.Path, Names.Comparer).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                $"{Names.List(clash.Select(step => step.File.Path))} would all be written to {clash.Key}. Rename one.");
        }

        var inputs = files.ToLookup(file => Path.GetFileName(file.Path), file => file.Path);
        plan.ForEach(step => WholeFile.CheckWritable(step.Path, inputs[Path.GetFileName(step.Path)]));
        return plan;
    }
}
