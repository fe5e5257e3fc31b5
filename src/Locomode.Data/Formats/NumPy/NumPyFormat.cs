using System.IO.Compression;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.NumPy;

/// <summary>NumPy's .npy file of one array, and its .npz archive of several.</summary>
internal sealed class NumPyFormat : Format
{
    private const int FirstNameAt = 30;

    public override string Name => "NumPy";

    public override string[] Extensions => [".npy", ".npz"];

    public override bool Recognises(SourceFile file) =>
        file.StartsWith(NpyArray.Magic)
        || (
            file.Start is [(byte)'P', (byte)'K', 3, 4, ..] and { Length: > FirstNameAt }
            && file.StartsWith(".npy"u8, FirstNameAt + file.Start[26] - 4)
        );

    public override FileContents Read(SourceFile file, FormatChoices choices)
    {
        if (file.StartsWith(NpyArray.Magic))
        {
            return new FileContents { Arrays = NpyArray.Read(file.Seekable(), ["array"], file.Allowance) };
        }

        using var archive = new ZipArchive(file.Seekable(), ZipArchiveMode.Read, leaveOpen: true);
        List<NamedArray> arrays = [];
        foreach (var entry in archive.Entries.Where(entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal)))
        {
            string[] path = entry.FullName[..^4].Split('/');
            file.Allowance.Enter(path);
            using var stream = new Crc32Stream(entry.Open());
            var found = NpyArray.Read(stream, path, file.Allowance);
            arrays.AddRange(found);
            if (stream.BytesRead == entry.Length && stream.Crc != entry.Crc32)
            {
                throw Damage.Because($"the checksum of '{entry.FullName}' is wrong");
            }
        }

        return new FileContents { Arrays = arrays };
    }
}
