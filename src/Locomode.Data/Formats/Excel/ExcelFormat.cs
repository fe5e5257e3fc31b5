using Locomode.Data.Columns;
using Locomode.Data.Files;
using Locomode.Data.Formats.Text;

namespace Locomode.Data.Formats.Excel;

/// <summary>Excel's workbooks, old and new.</summary>
internal sealed class ExcelFormat : Format
{
    public override string Name => "Excel";

    public override string[] Extensions => [".xlsx", ".xls"];

    public override bool ComesFirst => true;

    public override bool Recognises(SourceFile file) =>
        file.Start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public override FileContents Read(SourceFile file, FormatChoices choices)
    {
        List<ReadWarning> warnings = [];
        var text = Workbook.AsText(file.Seekable(), file.Path, choices.Variables, warnings.Add);
        var table = new LineTable(new LineReader(text, file.Path, null), choices.DecimalMark);
        table.Layout = table.Layout with { Warnings = [.. warnings, .. table.Layout.Warnings] };
        return new FileContents { Table = table };
    }
}
