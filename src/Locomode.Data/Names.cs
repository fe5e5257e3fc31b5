using System.Globalization;
using System.Text.RegularExpressions;

namespace Locomode.Data;

/// <summary>How names of columns, labels and settings are compared.</summary>
internal static partial class Names
{
    /// <summary>Ignores case, and whether an accent is part of its letter or follows it.</summary>
    public static StringComparer Comparer { get; } = new NameComparer();

    /// <summary>Whether two names differ only in case and in what parts their words, as hip_l and "Hip L" do.</summary>
    public static bool AreAlike(string first, string second) =>
        Comparer.Equals(Joint().Replace(first, ""), Joint().Replace(second, ""));

    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        for (int index = 0; index < names.Count; index++)
        {
            if (Comparer.Equals(names[index], name.Trim()))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>Whether a name fits a pattern in which * stands for any text.</summary>
    public static bool Matches(string name, string pattern) =>
        pattern.Contains('*', StringComparison.Ordinal)
            ? Stars(name, pattern) is not null
            : Comparer.Equals(name, pattern.Trim());

    /// <summary>What each * stands for, each taking as little as it can; null if the name does not fit.</summary>
    public static string[]? Stars(string name, string pattern)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        string[] fixedParts = Accents.Composed(pattern.Trim()).Split('*');
        var rest = Accents.Composed(name).AsSpan();
        if (!rest.StartsWith(fixedParts[0], AnyCase) || (fixedParts.Length == 1 && rest.Length > fixedParts[0].Length))
        {
            return null;
        }

        // The earliest place of each part leaves most room for the others, so nothing is ever tried twice.
        rest = rest[fixedParts[0].Length..];
        string[] stars = new string[fixedParts.Length - 1];
        for (int star = 0; star < stars.Length; star++)
        {
            string next = fixedParts[star + 1];
            int length =
                star < stars.Length - 1 ? rest.IndexOf(next, AnyCase)
                : rest.EndsWith(next, AnyCase) ? rest.Length - next.Length
                : -1;
            if (length < 0)
            {
                return null;
            }

            stars[star] = rest[..length].ToString();
            rest = rest[(length + next.Length)..];
        }

        return stars;
    }

    /// <summary>The lower-case words of a name: "SampleTimeFine (us)" gives sample, time, fine, us.</summary>
    public static string[] Words(string name) => [.. Word().Matches(name).Select(w => w.Value.ToLowerInvariant())];

    /// <summary>Labels in order: numbers by value, then text.</summary>
    public static string[] Sorted(IEnumerable<string> labels) =>
        [.. labels.OrderBy(label => AsNumber(label) ?? double.MaxValue).ThenBy(label => label, StringComparer.Ordinal)];

    public static double? AsNumber(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A sentence that offers the likeliest name for a wrong one, or all of them if none is like it.</summary>
    public static string Suggest(string wrong, IEnumerable<string> names)
    {
        string[] all = [.. names];
        return Nearest(wrong, all) is string nearest ? $"The nearest is '{nearest}'."
            : all is [] ? ""
            : $"There {(all.Length == 1 ? "is" : "are")} {List(all)}.";
    }

    /// <summary>The likeliest name for a wrong one; null if none is like it.</summary>
    public static string? Nearest(string wrong, IEnumerable<string> names)
    {
        return names.Where(IsLike).MinBy(DistanceTo);

        int DistanceTo(string name) => Distance(wrong.ToUpperInvariant(), name.ToUpperInvariant());

        bool IsLike(string name) =>
            2 * DistanceTo(name) <= Math.Max(wrong.TrimStart('-').Length, name.TrimStart('-').Length)
            || Words(name).Intersect(Words(wrong)).Any(word => word.Length > 2);
    }

    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? $" and {all.Length - most} more" : "");
    }

    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first.Take(200))
        {
            int diagonal = row[0]++;
            for (int index = 1; index < row.Length; index++)
            {
                int replaced = diagonal + (letter == second[index - 1] ? 0 : 1);
                diagonal = row[index];
                row[index] = Math.Min(replaced, 1 + Math.Min(row[index], row[index - 1]));
            }
        }

        return row[^1];
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+")]
    private static partial Regex Word();

    // Between digits it stays, since emg_1_1 is not emg_11; and at either end, where it may be a sign.
    [GeneratedRegex(@"(?<=\p{L})[-_.:/\s]+(?=[\p{L}\d])|(?<=\d)[-_.:/\s]+(?=\p{L})")]
    private static partial Regex Joint();

    private sealed class NameComparer : StringComparer
    {
        public override int Compare(string? x, string? y) =>
            OrdinalIgnoreCase.Compare(Accents.Composed(x ?? ""), Accents.Composed(y ?? ""));

        public override bool Equals(string? x, string? y) => x is null == y is null && Compare(x, y) == 0;

        public override int GetHashCode(string obj) => OrdinalIgnoreCase.GetHashCode(Accents.Composed(obj));
    }
}
