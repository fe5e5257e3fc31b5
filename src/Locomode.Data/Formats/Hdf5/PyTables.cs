using System.Text.RegularExpressions;
using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Hdf5;

/// <summary>Takes out what PyTables, and pandas through it, keep for themselves, and names the columns.</summary>
internal sealed partial class PyTables(List<NamedArray> arrays, Allowance allowance)
{
    private static readonly string[] NodeClasses =
    [
        "GROUP",
        "TABLE",
        "ARRAY",
        "CARRAY",
        "EARRAY",
        "VLARRAY",
        "DIMENSION_SCALE",
        "IMAGE",
    ];

    private readonly ILookup<string, NamedArray> _byName = arrays.ToLookup(array => array.FullName);

    public List<NamedArray> Plain() => [.. arrays.Where(array => !IsBookkeeping(array)).SelectMany(Columns)];

    private static string? TextOf(NamedArray? array) => array is { Count: 1, Text: { } text } ? text(0) : null;

    // The list is a pickle of the oldest kind, which is only searched, never run. A name in several levels is a tuple,
    // and a text that has come before is given by its number.
    private static string[] NamesIn(string pickle)
    {
        List<string> names = [];
        Dictionary<string, string> earlier = [];
        int tupleStart = 0;
        foreach (Match step in PickleStep().Matches(pickle))
        {
            string text = Escape().Replace(step.Groups["text"].Value, Letter);
            string number = step.Groups["number"].Value;
            switch (step.Value[0])
            {
                case '(':
                    tupleStart = names.Count;
                    break;
                case 't':
                    string joined = string.Join(' ', names[tupleStart..].Take(Limits.Depth)).Trim();
                    names.RemoveRange(tupleStart, names.Count - tupleStart);
                    names.Add(joined);
                    tupleStart = names.Count;
                    break;
                case 'V':
                    names.Add(earlier[number] = text);
                    break;
                case 'g':
                    names.Add(earlier.GetValueOrDefault(number, ""));
                    break;
            }
        }

        return [.. names];
    }

    private static string Letter(Match escape) => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}";

    // A code of -1 is a missing value.
    private static NamedArray Decoded(NamedArray codes, NamedArray? categories)
    {
        if (codes.Number is not { } code || categories is not { Unreadable: null })
        {
            return codes;
        }

        var names = new Column("", categories.Number, categories.Text);
        double count = categories.Count;
        return codes with
        {
            Number = null,
            Text = row => code(row) is >= 0 and var place && place < count ? names.Cell((int)place) : null,
        };
    }

    [GeneratedRegex(@"V(?<text>.*)\n(p(?<number>[0-9]+))?|g(?<number>[0-9]+)\n|\(|t(?=p[0-9])")]
    private static partial Regex PickleStep();

    [GeneratedRegex(@"\\u([0-9a-f]{4})")]
    private static partial Regex Escape();

    private NamedArray? Find(string[] path) => _byName[string.Join('/', path)].FirstOrDefault();

    // The kind of each node would be taken for the label, and search indexes and categories for samples.
    private bool IsBookkeeping(NamedArray array) =>
        (array is { IsAttribute: true, Name: "CLASS" } && NodeClasses.Contains(TextOf(array)))
        || array
            .Path.Index()
            .Any(step =>
                step.Item.StartsWith("_i_", StringComparison.Ordinal)
                    ? TextOf(Find([.. array.Path[..(step.Index + 1)], "CLASS"])) == "TINDEX"
                    : step.Item == "meta" && Find([.. array.Path[..step.Index], "pandas_type"]) is not null
            );

    // In a table of pandas, the columns of one type are a single field.
    private IEnumerable<NamedArray> Columns(NamedArray array)
    {
        if (array.Unreadable is not null && TextOf(Find([.. array.Path, "PSEUDOATOM"])) == "object")
        {
            return [array with { Unreadable = "pickled objects, which are never opened; save with format='table'" }];
        }

        if (array is not { IsInTable: true, Shape: [int rows, int width], Path: [.. var table, var field] })
        {
            return [array];
        }

        string[] names = NamesIn(TextOf(Find([.. table, $"{field}_kind"])) ?? "");
        if (names.Length != width)
        {
            return [array];
        }

        var categories = table is [.. var frame, _] ? Find([.. frame, "meta", field, "meta", "table", "values"]) : null;
        return names.Select((name, place) => Decoded(Column(name, place), categories));

        NamedArray Column(string name, int place)
        {
            allowance.Enter([.. table, name]);
            return array with
            {
                Path = [.. table, name],
                Shape = [rows],
                Number = array.Number is { } number ? row => number((row * width) + place) : null,
                Text = array.Text is { } text ? row => text((row * width) + place) : null,
            };
        }
    }
}
