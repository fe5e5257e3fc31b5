using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Formats.OpenSim;

/// <summary>
/// OpenSim's tables whose header names several columns at once: markers in .trc files, and vectors and quaternions in
/// .sto files. Their lines are rewritten one for one as a plain table. Its other tables are plain already.
/// </summary>
internal sealed class OpenSimFormat : Format
{
    public override string Name => "OpenSim";

    public override string[] Extensions => [".trc"];

    public override bool Recognises(SourceFile file) =>
        MarkerLines.Start(file.StartText)
        || (
            file.StartText.Contains("DataType", StringComparison.Ordinal)
            && VectorLines.Parts(file.StartText) is not null
        );

    public override FileContents Read(SourceFile file, FormatChoices choices)
    {
        var markers = MarkerLines.Start(file.StartText) ? new MarkerLines(file.Path) : null;
        var vectors = markers is null ? new VectorLines(VectorLines.Parts(file.StartText)!) : null;
        var lines = new LineReader(file.Stream, file.Path, choices.Encoding)
        {
            Rewrite = (line, isWhole) => markers?.Plain(line, isWhole) ?? vectors!.Plain(line),
        };
        return new FileContents { Table = new LineTable(lines, choices.DecimalMark) { StatedRows = markers?.Frames } };
    }
}
