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

    /// <summary>The shortest decimal that is exactly this float.</summary>
    public static string Literal(float value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return float.IsNaN(value) ? "NAN"
            : digits.AsSpan().ContainsAny('.', 'E') ? $"{digits}f"
            : $"{digits}.0f";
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

    public void Include(string file)
    {
        if (_included.Add(file))
        {
            _text.Append('\n').Append(Template($"{file}.c"));
        }
    }

    public void Line(string code = "") => _text.Append(Named(code)).Append('\n');

    public void Verbatim(string text) => _text.Append(text);

    public void Define(string macro, float value) => Line($"#define LM_{macro} ({Literal(value)})");

    public void Define(string macro, long value) =>
        Line(string.Create(CultureInfo.InvariantCulture, $"#define LM_{macro} {value}"));

    public void Table(string table, float[] values) =>
        Table("static const float", table, values.Select(Literal), 4 * values.Length);

    public void Table(string table, int[] values) =>
        Table(
            "static const short",
            table,
            values.Select(value => value.ToString(CultureInfo.InvariantCulture)),
            2 * values.Length
        );

    /// <summary>A table of the user's names. They go in as they are, even if they hold lm_.</summary>
    public void Table(string table, IReadOnlyList<string> texts) =>
        Table(
            "const char *const",
            table,
            texts.Select(Quoted),
            texts.Sum(text => Encoding.UTF8.GetByteCount(text) + 5)
        );

    public override string ToString() => _text.ToString();

    // Octal for all but plain characters: no quote, backslash, trigraph or source encoding can then matter.
    private static string Quoted(string text) => $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(Escaped))}\"";

    private static string Escaped(byte code) =>
        code is >= (byte)' ' and <= (byte)'~' and not ((byte)'"' or (byte)'\\' or (byte)'?')
            ? $"{(char)code}"
            : $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";

    private void Table(string type, string table, IEnumerable<string> items, int bytes)
    {
        TableBytes += bytes;
        Line($"{type} lm_{table}[] = {{");
        foreach (string[] row in items.Chunk(7))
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
