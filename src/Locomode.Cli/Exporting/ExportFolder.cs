using Locomode.Data;
using Locomode.Data.Writing;
using Locomode.Export.C;

namespace Locomode.Cli.Exporting;

/// <summary>
/// An export's files on their way into a folder, which may be a firmware project's. They replace only earlier exports,
/// and all together: a new header beside old C would compile, and then crash.
/// </summary>
internal sealed class ExportFolder
{
    private readonly string _folder;
    private readonly List<(string File, byte[] Bytes)> _files = [];

    /// <summary>Fails now if any of the files could not be written.</summary>
    public ExportFolder(string folder, IEnumerable<(string File, byte[] Bytes)> files, Action<string> warn)
    {
        _folder = folder;
        foreach (var (file, bytes) in files)
        {
            string path = Path.Combine(folder, file);
            string? loss = ExportSeal.AuthorOf(path) switch
            {
                Author.User => $"{path} was not written by Locomode",
                Author.LocomodeThenUser => $"{path} has been edited since it was exported",
                _ => null,
            };
            if (loss is null)
            {
                WriteCheck.Reserve(path);
                _files.Add((file, bytes));
            }
            else if (IsOptional(file))
            {
                warn($"{loss}, so it is left as it is.");
            }
            else
            {
                throw new InputException($"{loss}, and would be lost. Move it, or give another --name or --out.");
            }
        }
    }

    public IEnumerable<string> Files => _files.Select(one => one.File);

    public static ExportFolder OfTexts(string folder, IReadOnlyDictionary<string, string> texts, Action<string> warn) =>
        new(folder, texts.Select(text => (text.Key, ExportSeal.Sealed(text.Key, text.Value))), warn);

    public void Write() =>
        WholeFile.WriteAll([
            .. _files.Select(one =>
                (Path.Combine(_folder, one.File), (Action<Stream>)(stream => stream.Write(one.Bytes)))
            ),
        ]);

    // The model works without these, and they are there to be adapted.
    private static bool IsOptional(string file) =>
        file is CExport.CMakeLists or ArduinoLibrary.Manifest || Path.GetExtension(file) == ".ino";
}
