using System.Globalization;
using Locomode.Data;

namespace Locomode.Learning.Methods.Contract;

/// <summary>One thing that --set can change about a method.</summary>
/// <param name="Key">Its name, which carries its unit.</param>
/// <param name="Default">Its value unless one is given.</param>
/// <param name="Meaning">What it does, for the listing.</param>
/// <param name="Expects">What values it takes, for an error.</param>
/// <param name="Parse">Gives a value in its usual spelling, or null if it is not allowed.</param>
internal sealed record Setting(string Key, string Default, string Meaning, string Expects, Func<string, string?> Parse)
{
    public static Setting Number(string key, double value, double lowest, double highest, string meaning) =>
        new(key, Text(value), meaning, $"a number from {Text(lowest)} to {Text(highest)}", text =>
            Names.AsNumber(text) is double number && number >= lowest && number <= highest ? Text(number) : null
        );

    public static Setting Whole(string key, int value, int lowest, int highest, string meaning)
    {
        var number = Number(key, value, lowest, highest, meaning);
        return number with
        {
            Expects = $"a whole number from {lowest} to {highest}",
            Parse = text => Names.AsNumber(text) is double whole && double.IsInteger(whole) ? number.Parse(text) : null,
        };
    }

    public static Setting Switch(string key, bool value, string meaning) =>
        new(key, value ? "true" : "false", meaning, "true or false", text => text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "ON" or "1" => "true",
                "FALSE" or "NO" or "OFF" or "0" => "false",
                _ => null,
            });

    /// <summary>The first choice is the default.</summary>
    public static Setting Choice(string key, string[] choices, string meaning) =>
        new(key, choices[0], meaning, string.Join(" or ", choices), text =>
            choices.FirstOrDefault(choice => Names.Comparer.Equals(choice, text))
        );

    /// <summary>A list of columns, which may have a * for any text.</summary>
    public static Setting Columns(string key, string meaning) =>
        new(key, "auto", meaning, "auto, none, or names with commas between", text => text.Length > 0 ? text : null);

    /// <summary>The same, but left to the data unless it is given.</summary>
    public Setting OrAuto() =>
        new(Key, "auto", Meaning, $"auto or {Expects}", text =>
            Names.Comparer.Equals(text, "auto") ? "auto" : Parse(text)
        );

    private static string Text(double number) => number.ToString("0.##########", CultureInfo.InvariantCulture);
}
