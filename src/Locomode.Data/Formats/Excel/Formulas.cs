using System.IO.Compression;
using System.Xml;

namespace Locomode.Data.Formats.Excel;

/// <summary>
/// Finds formulas that have no value. Libraries that write workbooks compute nothing: they leave the value out, or put
/// 0 and ask the spreadsheet to compute everything when it opens the file.
/// </summary>
internal static class Formulas
{
    public static int Uncomputed(ZipArchive workbook, string sheetName)
    {
        var book = Elements(workbook, "xl/workbook.xml", "sheet", "calcPr");
        string? link = book.Find(one => one.GetValueOrDefault("name") == sheetName)?.GetValueOrDefault("id");
        string? target = Elements(workbook, "xl/_rels/workbook.xml.rels", "Relationship")
            .Find(one => one.GetValueOrDefault("Id") == link)
            ?.GetValueOrDefault("Target");
        if (target is null || workbook.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}") is not { } sheet)
        {
            return 0;
        }

        if (!HasFormulas(sheet))
        {
            return 0;
        }

        var (all, empty, zero) = Count(sheet);
        bool awaitsComputing = book.Exists(one => one.GetValueOrDefault("fullCalcOnLoad") is "1" or "true");
        return awaitsComputing && empty + zero == all ? all : empty;
    }

    // Parsing a sheet again takes as long as reading it did, and most have no formula.
    private static bool HasFormulas(ZipArchiveEntry sheet)
    {
        using var stream = sheet.Open();
        byte[] block = new byte[1 << 16];
        while (stream.ReadAtLeast(block.AsSpan(2), block.Length - 2, throwOnEndOfStream: false) is > 0 and var read)
        {
            var bytes = block.AsSpan(0, read + 2);
            if (bytes.IndexOf("/f>"u8) >= 0 || bytes.IndexOf(":f>"u8) >= 0)
            {
                return true;
            }

            bytes[^2..].CopyTo(block);
        }

        return false;
    }

    private static (int All, int Empty, int Zero) Count(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
        var (all, empty, zero) = (0, 0, 0);
        var (isFormula, isText, element, value) = (false, false, "", "");
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                element = xml.LocalName;
                if (element == "c")
                {
                    (isFormula, isText, value) = (false, xml.GetAttribute("t") == "str", "");
                }

                isFormula |= element == "f";
            }
            else if (xml.NodeType == XmlNodeType.Text && element == "v")
            {
                value = xml.Value;
            }
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && isFormula)
            {
                all++;
                empty += value.Length == 0 && !isText ? 1 : 0;
                zero += value == "0" ? 1 : 0;
            }
        }

        return (all, empty, zero);
    }

    // The attributes of each element that has one of these names.
    private static List<Dictionary<string, string>> Elements(ZipArchive workbook, string part, params string[] names)
    {
        List<Dictionary<string, string>> found = [];
        if (workbook.GetEntry(part) is not { } entry)
        {
            return found;
        }

        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
            {
                found.Add([]);
                while (xml.MoveToNextAttribute())
                {
                    found[^1][xml.LocalName] = xml.Value;
                }
            }
        }

        return found;
    }
}
