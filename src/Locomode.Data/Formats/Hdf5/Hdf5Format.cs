using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>HDF5, as h5py, PyTables and most loggers write it.</summary>
internal sealed class Hdf5Format : Format
{
    private static readonly int[] BaseAddresses = [0, 512, 1024, 2048];

    public override string Name => "HDF5";

    public override string[] Extensions => [".h5", ".hdf5", ".hdf", ".he5"];

    /// <summary>Where the HDF5 data starts, after any block of the writer's own; -1 if there is none.</summary>
    public static int BaseAddress(SourceFile file) =>
        BaseAddresses.FirstOrDefault(origin => file.StartsWith([0x89, .. "HDF\r\n\u001A\n"u8], origin), -1);

    public override bool Recognises(SourceFile file) => BaseAddress(file) >= 0;

    public override FileContents Read(SourceFile file, FormatChoices choices)
    {
        var arrays = new Hdf5Arrays(new Hdf5Tree(new Hdf5File(file, Name))).All();
        arrays = new PyTables(arrays, file.Allowance).Plain();
        return new FileContents { Arrays = new PandasAxes(arrays, file.Allowance).Named() };
    }
}
