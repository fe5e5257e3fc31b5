using Locomode.Data.Columns;
using Locomode.Storage;

namespace Locomode.Data.Grouping;

/// <summary>The small arrays of a file that describe its large ones: rates, column names, labels and people.</summary>
internal sealed class Details
{
    private static readonly string[] RateWords =
    [
        "fs",
        "sr",
        "rate",
        "freq",
        "frequency",
        "hz",
        "fps",
        "srate",
        "sfreq",
        "samplerate",
        "samplingrate",
        "samplingfrequency",
        "samplefreq",
        "fsamp",
    ];
    private static readonly string[] RateQualifiers =
    [
        "sample",
        "sampling",
        "samp",
        "frame",
        "data",
        "update",
        "output",
        "scan",
        "in",
    ];
    private static readonly string[] NamingWords =
    [
        "names",
        "name",
        "columns",
        "cols",
        "colnames",
        "colheaders",
        "header",
        "headers",
        "items",
        "channels",
        "labels",
        "fields",
        "varnames",
        "variables",
        "features",
    ];

    private readonly ILookup<string, NamedArray> _byGroup;
    private readonly ILookup<string, NamedArray> _ratesByScope;

    public Details(IReadOnlyList<NamedArray> arrays)
    {
        _byGroup = arrays.Where(array => array.Unreadable is null).ToLookup(array => Key(array.Path[..^1]));

        // A rate speaks for the nearest group around it that has samples, so one in "meta" serves the whole file.
        HashSet<string> withSamples =
        [
            .. arrays
                .Where(array => array is { Count: > 20, IsAttribute: false, Number: not null })
                .SelectMany(array => Outwards(array.Path)),
        ];
        _ratesByScope = arrays
            .Where(array =>
                array is { Count: 1, Unreadable: null, IsInTable: false }
                && (IsPeriod(array) || array.Path.TakeLast(2).SelectMany(Names.Words).Any(RateWords.Contains))
            )
            .ToLookup(array => Outwards(array.Path[..^1]).FirstOrDefault(withSamples.Contains, ""));
    }

    public static string Key(IEnumerable<string> path) => string.Join('/', path);

    public static bool IsNamedLikeRate(string name) =>
        Names.Words(name).Except(RateQualifiers).ToArray() is [var word] && RateWords.Contains(word);

    /// <summary>The rate of some arrays of one group: the nearest that is stated, if it is stated in one way.</summary>
    public (double Hz, string Origin)? Rate(IReadOnlyList<NamedArray> arrays)
    {
        HashSet<string> words = [.. arrays.SelectMany(array => array.Path).SelectMany(Names.Words)];
        foreach (string scope in arrays.Select(array => array.FullName).Concat(Outwards(arrays[0].Path[..^1])))
        {
            // fs_emg is the rate of emg alone, and heart_rate is that of nothing.
            var fitting = _ratesByScope[scope]
                .Select(scalar =>
                    (
                        Scalar: scalar,
                        Others: Names
                            .Words(scalar.Name)
                            .Except(IsPeriod(scalar) ? Names.Words(scalar.Name) : RateWords)
                            .Except(RateQualifiers)
                            .ToArray()
                    )
                )
                .Where(rate => rate.Others.All(words.Contains))
                .GroupBy(
                    rate => rate.Others.Length,
                    rate => (Hz: Hertz(rate.Scalar), Origin: $"'{rate.Scalar.FullName}'")
                )
                .MaxBy(equals => equals.Key)
                ?.Where(rate => rate.Hz is >= ModelParts.LowestRateHz and <= ModelParts.HighestRateHz)
                .DistinctBy(rate => rate.Hz)
                .ToList();
            if (fitting is [_, ..])
            {
                return fitting is [var only] ? only : null;
            }
        }

        return null;
    }

    /// <summary>The list of text that names a matrix's columns: in its attributes, beside it, or further out.</summary>
    public NamedArray? ColumnNames(NamedArray matrix, int width) =>
        Outwards(matrix.Path)
            .SelectMany(scope =>
                _byGroup[scope]
                    .Where(list => list.Text is not null && (list.Count == width || list.Count == 1))
                    .Where(list => Names.Words(list.Name).Any(NamingWords.Contains))
                    .OrderByDescending(list => list.Name.AsSpan().CommonPrefixLength(matrix.Name))
            )
            .FirstOrDefault(list => NamesIn(list).Distinct().Count() == width);

    /// <summary>For one column, only pandas keeps such a list: block1_items beside block1_values.</summary>
    public NamedArray? ColumnName(NamedArray vector) =>
        vector.Name.EndsWith("_values", StringComparison.Ordinal)
            ? _byGroup[Key(vector.Path[..^1])]
                .FirstOrDefault(list =>
                    list is { Count: 1, Text: not null } && list.Name == $"{vector.Name[..^6]}items"
                )
            : null;

    /// <summary>A list's names. One line of text may hold them all, between commas.</summary>
    public static string[] NamesIn(NamedArray list) =>
        list.Count == 1
            ? (list.Text!(0) ?? "").Split(',', StringSplitOptions.TrimEntries)
            : [.. Enumerable.Range(0, (int)list.Count).Select(index => list.Text!(index)?.Trim() ?? "")];

    /// <summary>The nearest single value in or around a group or array whose name passes a test.</summary>
    public NamedArray? Constant(string[] path, Func<string, bool> isNamed) =>
        Outwards(path)
            .SelectMany(scope => _byGroup[scope])
            .FirstOrDefault(array => array.Count == 1 && isNamed(array.Name));

    /// <summary>Whether single values of this one's name differ across the file.</summary>
    public bool Varies(NamedArray constant) =>
        _byGroup
            .SelectMany(group => group)
            .Any(array =>
                array is { Count: 1 } && array.Name == constant.Name && array.FirstCell != constant.FirstCell
            );

    // The keys of a path and of each group around it.
    private static IEnumerable<string> Outwards(string[] path) =>
        Enumerable.Range(0, path.Length + 1).Reverse().Select(length => Key(path[..length]));

    private static bool IsPeriod(NamedArray scalar) =>
        string.Concat(Names.Words(scalar.Name))
            is "dt"
                or "ts"
                or "sampletime"
                or "sampleperiod"
                or "samplingperiod"
                or "samplinginterval"
                or "timestep";

    private static double Hertz(NamedArray scalar)
    {
        double value = scalar.Number?.Invoke(0)
            ?? Names.AsNumber(scalar.Text!(0)?.TrimEnd('H', 'h', 'z', ' ') ?? "")
            ?? double.NaN;

        // A period of 10 is in milliseconds, or is no period.
        return !IsPeriod(scalar) ? value
            : value < 1 ? Math.Round(1 / value, 4)
            : double.NaN;
    }
}
