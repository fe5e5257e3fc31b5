using Locomode.Data.Files;

namespace Locomode.Data.Writing;

/// <summary>Guards a job that writes many files.</summary>
internal static class OutputFolder
{
    /// <summary>
    /// Refuses, before anything is written, a plan that would lose an input or one of its own results.
    /// </summary>
    public static void Check(IReadOnlyList<(string Source, string Target)> plan, IEnumerable<DataFile> inputs)
    {
        if (plan.GroupBy(step => step.Target, Names.Comparer).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                $"{Names.List(clash.Select(step => step.Source))} would all be written to {clash.Key}. Rename one."
            );
        }

        var byName = inputs.ToLookup(file => Path.GetFileName(file.Path), file => file.Path);
        foreach (var (source, target) in plan)
        {
            WholeFile.CheckWritable(target, byName[Path.GetFileName(target)].Append(source));
        }
    }
}
