using Locomode.Data.Recordings;
using Locomode.Data.Writing;

namespace Locomode.Tests.Support;

/// <summary>A test class with a folder of its own for each test. Its name has a space, as users' folders do.</summary>
public abstract class Scratch : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("locomode test").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    protected string Write(string name, IEnumerable<string> lines) =>
        Write(name, string.Concat(lines.Select(line => $"{line}\n")));

    protected string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    protected string Save(Model model, string name = "test.model") => Write(name, Lab.Bytes(model));

    private protected string Save(Recording recording, string name)
    {
        RecordingWriter.Write(recording, At(name));
        return At(name);
    }

    private protected string SaveAll(IEnumerable<Recording> recordings, string folder)
    {
        recordings.ToList().ForEach(recording => Save(recording, Path.Combine(folder, recording.Name)));
        return At(folder);
    }
}
