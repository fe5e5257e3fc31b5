using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Locomode.Data.Writing;
using Locomode.Storage;

namespace Locomode.Learning.Fitting;

/// <summary>
/// Lets trainings on the same recordings share one watch, which does not depend on the method. It keeps the first model
/// that had each watch, so that a folder of them needs no format of its own.
/// </summary>
/// <param name="folder">Where other processes, and a later run, find them too; null to keep them in memory.</param>
internal sealed class WatchStore(string? folder = null)
{
    private readonly ConcurrentDictionary<string, Lazy<Model>> _models = new();

    /// <summary>Tells builds apart, and not just releases.</summary>
    public static string Program { get; } =
        string.Join(
            ' ',
            new[] { typeof(Model), typeof(WholeFile), typeof(WatchStore) }.Select(type => type.Module.ModuleVersionId)
        );

    /// <param name="key">All that the watch depends on.</param>
    /// <param name="fit">Gives a model with that watch.</param>
    public Model ModelWith(string key, Func<Model> fit) => _models.GetOrAdd(key, _ => new(() => Kept(key, fit))).Value;

    // Tasks that start together each fit it, since waiting for another would take as long.
    private Model Kept(string key, Func<Model> fit)
    {
        if (folder is null)
        {
            return fit();
        }

        string name = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{key} {Program}")))[..32];
        string path = Path.Combine(folder, $"{name}.watch");
        try
        {
            return Model.Load(path);
        }
        catch (Exception absent) when (absent is IOException or ModelFileException)
        {
            var model = fit();
            WholeFile.Write(path, stream => ModelWriter.Write(model.Parts, stream));
            return model;
        }
    }
}
