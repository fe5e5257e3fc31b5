using Locomode.Data.Files;

namespace Locomode.Data.Writing;

/// <summary>
/// An output while it is being written: a hidden file beside its place, which is removed unless it is put there. A pipe
/// or device has no place to take, and is written to directly.
/// </summary>
internal sealed class Draft : Stream
{
    private static readonly HashSet<Draft> Unfinished = [];
    private static bool _abandoned;

    private readonly string _target;
    private readonly string? _hidden;
    private readonly List<string> _newFolders = [];
    private FileStream _file = null!;

    /// <param name="path">As the user gave it. If it is a link, the link stays and its target is replaced.</param>
    public Draft(string path)
    {
        Name = path;
        _target = RealPath.Of(path);
        if (RealPath.IsStream(_target))
        {
            WriteFailure.Reported(path, OpenStream);
            return;
        }

        _hidden = Path.Combine(Path.GetDirectoryName(_target)!, NewName());
        try
        {
            WriteFailure.Reported(path, OpenHidden);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public bool IsDirect => _hidden is null;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static string NewName() => $".{Guid.NewGuid():N}.partial";

    /// <summary>Renames finished drafts into their places. A signal cannot come between two of them.</summary>
    public static void PutInPlace(IEnumerable<Draft> drafts)
    {
        lock (Unfinished)
        {
            foreach (var draft in drafts.Where(Unfinished.Contains))
            {
                WriteFailure.Reported(draft.Name, () => File.Move(draft._hidden!, draft._target, overwrite: true));
                Unfinished.Remove(draft);
            }

            ThrowIfAbandoned();
        }
    }

    /// <summary>For a process that is being stopped: removes what it had begun to write, and begins no more.</summary>
    public static void AbandonAll()
    {
        lock (Unfinished)
        {
            _abandoned = true;
            Unfinished.Reverse().ToList().ForEach(draft => draft.Remove());
        }
    }

    /// <summary>Waits until the disk has it all, since some file systems only then say that they are full.</summary>
    public void Finish() => WriteFailure.Reported(Name, () =>
        {
            _file.Flush(flushToDisk: !IsDirect);
            _file.Dispose();
        });

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _file.Write(buffer);
        }
        catch (Exception cause) when (WriteFailure.Is(cause))
        {
            throw WriteFailure.Of(Name, cause);
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _file?.Dispose();
        lock (Unfinished)
        {
            Remove();
        }

        base.Dispose(disposing);
    }

    private static void ThrowIfAbandoned()
    {
        if (_abandoned)
        {
            throw new IOException("The command was stopped.");
        }
    }

    private void OpenStream()
    {
        _file = new FileStream(Name, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

        // Standard output may be a log that already has lines.
        if (_file.CanSeek && _file.Length > 0)
        {
            _file.Seek(0, SeekOrigin.End);
        }
    }

    private void OpenHidden()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = 0,
        };
        lock (Unfinished)
        {
            ThrowIfAbandoned();
            Unfinished.Add(this);
            for (var folder = new FileInfo(_target).Directory; folder is { Exists: false }; folder = folder.Parent)
            {
                _newFolders.Add(folder.FullName);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(_target)!);
            if (OperatingSystem.IsWindows() || !File.Exists(_target))
            {
                _file = new FileStream(_hidden!, options);
                return;
            }

            // A private file is not open to others even as a draft. The second step undoes the umask.
            var mode = File.GetUnixFileMode(_target);
            options.UnixCreateMode = mode;
            _file = new FileStream(_hidden!, options);
            if (File.GetUnixFileMode(_file.SafeFileHandle) != mode)
            {
                File.SetUnixFileMode(_file.SafeFileHandle, mode);
            }
        }
    }

    private void Remove()
    {
        if (!Unfinished.Remove(this))
        {
            return;
        }

        try
        {
            File.Delete(_hidden!);
            _newFolders.ForEach(Directory.Delete);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            // It was never made, or its folder has come to hold something else.
        }
    }
}
