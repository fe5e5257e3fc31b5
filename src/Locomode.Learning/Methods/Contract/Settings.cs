using System.Globalization;
using Locomode.Data;

namespace Locomode.Learning.Methods.Contract;

/// <summary>A method with a checked value for every one of its settings.</summary>
internal sealed class Settings
{
    public Settings(Method method, IEnumerable<KeyValuePair<string, string>>? given = null)
    {
        Method = method;
        var values = method.AllSettings.ToDictionary(setting => setting.Key, setting => setting.Default);
        KeyValuePair<string, string>[] pairs = [.. given ?? []];
        foreach (var (key, text) in pairs)
        {
            var setting = method.AllSettings.FirstOrDefault(setting => setting.Key == key)
                ?? throw new UsageException(
                    $"{method.Name} has no setting '{key}'. {Names.Suggest(key, values.Keys)} 'locomode "
                        + "methods' lists them."
                );
            values[key] = setting.Parse(text.Trim())
                ?? throw new UsageException($"{key} cannot be '{text}': it must be {setting.Expects}.");
        }

        foreach (var (key, value) in method.Presets(values).ExceptBy(pairs.Select(pair => pair.Key), one => one.Key))
        {
            values[key] = value;
        }

        Values = values;
    }

    public Method Method { get; }

    public IReadOnlyDictionary<string, string> Values { get; }

    /// <summary>
    /// Settings for several methods at once. Each takes the keys it has; a key that none has is refused.
    /// </summary>
    public static Settings[] For(IReadOnlyList<Method> methods, IReadOnlyList<KeyValuePair<string, string>> given) =>
        [
            .. methods.Select(method => new Settings(
                method,
                given.Where(pair => method.Has(pair.Key) || !methods.Any(other => other.Has(pair.Key)))
            )),
        ];

    public Settings With(string key, double value) => With(key, value.ToString("R", CultureInfo.InvariantCulture));

    public Settings With(string key, string value) => new(Method, [.. Values, new(key, value)]);

    public double Number(string key) => double.Parse(Values[key], CultureInfo.InvariantCulture);

    public int Whole(string key) => (int)Number(key);

    public bool IsOn(string key) => Values[key] == "true";

    /// <summary>Null if the choice is left to the data.</summary>
    public string[]? Columns(string key) =>
        Values[key].ToUpperInvariant() switch
        {
            "AUTO" => null,
            "NONE" => [],
            _ => Values[key].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        };

    /// <summary>A length in milliseconds as ticks, and at least one.</summary>
    public int Ticks(string key, double tickRateHz) =>
        Math.Max(1, (int)Math.Floor((Number(key) * tickRateHz / 1000) + 0.5));
}
