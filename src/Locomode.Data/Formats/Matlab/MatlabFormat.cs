using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Hdf5;

namespace Locomode.Data.Formats.Matlab;

/// <summary>MATLAB's .mat files: versions 5 to 7 in its own layout, and version 7.3 in HDF5.</summary>
internal sealed class MatlabFormat : Format
{
    private const int ByteOrderAt = 126;

    public override string Name => "MATLAB";

    public override string[] Extensions => [".mat"];

    public override bool Recognises(SourceFile file) =>
        file.StartsWith("MATLAB 5.0 MAT"u8)
        || file.StartsWith("MATLAB 7.3 MAT"u8)
        || file.StartsWith("\0\u0001IM"u8, ByteOrderAt - 2)
        || file.StartsWith("\u0001\0MI"u8, ByteOrderAt - 2)
        || IsVersion4(file);

    public override FileContents Read(SourceFile file, FormatChoices choices)
    {
        if (IsVersion4(file))
        {
            throw new NotARecordingException(
                file.Path,
                "it is a MATLAB file of version 4, which Locomode does not read. Save it with 'save -v7'."
            );
        }

        var workspace =
            Hdf5Format.BaseAddress(file) >= 0 ? ReadVersion73(file) : Mat5Reader.Read(file.Seekable(), file.Allowance);
        return new FileContents { Arrays = new MatArrays(workspace, file.Allowance).All() };
    }

    // That version has no signature: it starts with a small type code, the rows and columns, and a flag for complex
    // numbers.
    private static bool IsVersion4(SourceFile file) =>
        file.Start is [< 60, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 or 1, 0, 0, 0, > 1, 0, 0, 0, >= (byte)'A', ..];

    private MatWorkspace ReadVersion73(SourceFile file) =>
        new Mat73Reader(new Hdf5Tree(new Hdf5File(file, Name))).Read();
}
