namespace Locomode.Export.C;

/// <summary>The exported C as an Arduino library, which PlatformIO takes too, with an example sketch.</summary>
internal static class ArduinoLibrary
{
    public const string Manifest = "library.properties";

    /// <summary>Each file's path in the library's folder, and its text.</summary>
    public static IReadOnlyDictionary<string, string> Files(CExport export)
    {
        var source = new CSource(export.Name);
        var files = export.BoardFiles.ToDictionary(file => $"src/{file.Key}", file => file.Value);
        files[$"examples/{export.Name}_serial/{export.Name}_serial.ino"] = source.Template("sketch.ino");
        files[Manifest] = source.Template(Manifest);
        return files;
    }

    /// <summary>A library's header must not hide one that the boards' cores include.</summary>
    public static bool IsUsableName(string name) =>
        name.ToLowerInvariant()
            is not ("arduino" or "binary" or "new" or "print" or "stream" or "string" or "stdlib" or "time" or "ctype");
}
