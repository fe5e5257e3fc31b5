using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Locomode.Export.C;

/// <summary>
/// A file being written from templates and tables. In all of it, lm_ and LM_ stand for the model's name.
/// </summary>
internal sealed partial class CSource(string name)
{
    private readonly StringBuilder _text = new();
    private readonly HashSet<string> _included = [];

    /// <summary>The size of the tables written, which a board keeps in flash.</summary>
    public long TableBytes { get; private set; }

    /// <summary>The size of the largest, since an AVR has no object of over 32 KB.</summary>
    public long LargestTableBytes { get; private set; }

    public static string Literal(bool isSet) => isSet ? "1" : "0";

    /// <summary>The shortest decimal that is exactly this float.</summary>
    public static string Literal(float value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return digits.AsSpan().ContainsAny('.', 'E') ? $"{digits}f" : $"{digits}.0f";
    }

    /// <summary>A template with the model's name, and these texts in the places marked with a dollar sign.</summary>
    public string Template(string file, params (string Place, object Text)[] fillings)
    {
        using var reader = new StreamReader(typeof(CSource).Assembly.GetManifestResourceStream(file)!);
        var texts = fillings
            .Append((Place: "FILE", Text: name))
            .ToDictionary(filling => filling.Place, filling => filling.Text);
        return Place()
            .Replace(Named(reader.ReadToEnd()), place =>
                Convert.ToString(texts[place.Value[1..]], CultureInfo.InvariantCulture)!
            );
    }

    /// <summary>Adds these templates, unless they are already there.</summary>
    public void Include(params string[] files)
    {
        foreach (string file in files.Where(_included.Add))
        {
            _text.Append('\n').Append(Template($"{file}.c"));
        }
    }

    /// <summary>A static function.</summary>
    public void Function(string signature, IEnumerable<string> body) =>
        Line($"\nstatic {signature} {{\n{string.Concat(body.Select(line => $"    {line}\n"))}}}");

    public void Line(string code = "") => _text.Append(Named(code)).Append('\n');

    public void Verbatim(string text) => _text.Append(text);

    public void Define(string macro, float value) => Line($"#define LM_{macro} ({Literal(value)})");

    public void Define(string macro, long value) =>
        Line(string.Create(CultureInfo.InvariantCulture, $"#define LM_{macro} {value}"));

    /// <summary>
    /// A table in flash, lm_TABLE. C indexes it as usual, but a pointer into it is an "LM_TABLE float *", and
    /// lm_copy_table copies from it. The template "tables" must come first.
    /// </summary>
    public void Table(string table, float[] values) => InFlash("float", 4, table, [.. values.Select(Literal)]);

    public void Table(string table, int[] values) =>
        InFlash("int16_t", 2, table, [.. values.Select(value => Whole(checked((short)value)))]);

    public void Table(string table, sbyte[] values) =>
        InFlash("int8_t", 1, table, [.. values.Select(value => Whole(value))]);

    /// <summary>One or more matrices shaped [inputs, outputs], each in the order that lm_affine reads.</summary>
    public void Matrices(string table, float[] values, int inputs, int outputs) =>
        Table(table, [.. values.Chunk(inputs * outputs).SelectMany(matrix => InPanels(matrix, inputs, outputs))]);

    /// <summary>A public table of the user's names. They go in as they are, even if they hold lm_.</summary>
    public void Table(string table, IReadOnlyList<string> texts) =>
        Table(
            $"const char *const lm_{table}[]",
            texts.Select(Quoted).Chunk(7),
            texts.Sum(text => Encoding.UTF8.GetByteCount(text) + 5)
        );

    public override string ToString() => _text.ToString();

    // Octal for all but plain characters: no quote, backslash, trigraph or source encoding can then matter.
    private static string Quoted(string text) => $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(Escaped))}\"";

    private static string Escaped(byte code) =>
        code is >= (byte)' ' and <= (byte)'~' and not ((byte)'"' or (byte)'\\' or (byte)'?')
            ? $"{(char)code}"
            : $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";

    private static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<float> InPanels(float[] matrix, int inputs, int outputs)
    {
        int[] widths = [16, 4, 1];
        int first = 0;
        foreach (int width in widths)
        {
            for (; first + width <= outputs; first += width)
            {
                for (int index = 0; index < inputs * width; index++)
                {
                    yield return matrix[(index / width * outputs) + first + (index % width)];
                }
            }
        }
    }

    private void InFlash(string type, int itemBytes, string table, string[] items) =>
        Table(
            $"static LM_TABLE {type} lm_{table}[] LM_PLACED",
            items.Chunk(itemBytes == 4 ? 7 : 16),
            itemBytes * items.Length
        );

    private void Table(string declaration, IEnumerable<string[]> rows, int bytes)
    {
        TableBytes += bytes;
        LargestTableBytes = Math.Max(LargestTableBytes, bytes);
        Line($"{declaration} = {{");
        foreach (string[] row in rows)
        {
            _text.Append("    ").AppendJoin(", ", row).Append(",\n");
        }

        Line("};");
    }

    private string Named(string code) =>
        Prefix().Replace(code, prefix => prefix.Value == "lm" ? name : name.ToUpperInvariant());

    [GeneratedRegex(@"(?<=\b|-D)(lm|LM)(?=_)")]
    private static partial Regex Prefix();

    [GeneratedRegex(@"\$[A-Z_]+")]
    private static partial Regex Place();
}
