using Locomode.Data.Files;

namespace Locomode.Data.Writing;

/// <summary>Writes files so that each appears whole or not at all, and never in the place of an input.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, AsText(write));

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>For files that only work together: none is replaced until all are on the disk.</summary>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream> Write)> files)
    {
        // Asked last, since the writing itself may read files.
        Replace(files, FileLedger.CheckNotInput);
        files.ToList().ForEach(file => FileLedger.NoteWritten(file.Path));
    }

    /// <summary>For a file that the command is there to edit, and so has read too.</summary>
    public static void Update(string path, Action<TextWriter> write) => Replace([(path, AsText(write))], _ => { });

    private static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        };

    private static void Replace(IReadOnlyList<(string Path, Action<Stream> Write)> files, Action<string> check)
    {
        // The last is removed first, so that a folder which the first one made is empty by then.
        var drafts = new Stack<Draft>();
        try
        {
            foreach (var (path, write) in files)
            {
                WriteCheck.Name(path);
                drafts.Push(new Draft(path));
                write(drafts.Peek());
                drafts.Peek().Finish();
            }

            drafts.Where(draft => !draft.IsDirect).ToList().ForEach(draft => check(draft.Name));
            Draft.PutInPlace(drafts);
        }
        finally
        {
            drafts.ToList().ForEach(draft => draft.Dispose());
        }
    }
}
