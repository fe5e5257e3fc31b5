using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Text;

/// <summary>A table in text, whatever its separators. It takes any file that no other format knows.</summary>
internal sealed class TextFormat : Format
{
    public override string Name => "text";

    public override string[] Extensions =>
        [".csv", ".tsv", ".txt", ".dat", ".asc", ".mot", ".sto", ".log", ".tab", ".gz"];

    public override bool ComesFirst => true;

    public override bool Recognises(SourceFile file) => true;

    public override FileContents Read(SourceFile file, FormatChoices choices) =>
        new() { Table = new LineTable(new LineReader(file.Stream, file.Path, choices.Encoding), choices.DecimalMark) };
}
