using System.Text.RegularExpressions;
using Locomode.Data.Files;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Locomode.Data.Choices;

/// <summary>A value in one of the user's YAML files, read so that every complaint can name its line.</summary>
internal sealed class YamlValue(string path, YamlNode node)
{
    private const int LargestFile = 1 << 20;

    // Tells the later lines of a key that may be repeated from its first, since YAML allows each key once.
    private const string Again = " again ";

    public string Place => $"{path}, line {node.Start.Line}";

    public bool IsList => node is YamlSequenceNode;

    public bool IsMap => node is YamlMappingNode;

    public bool IsNull => node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" or "null" };

    public string Text =>
        node is YamlScalarNode scalar ? scalar.Value?.Trim() ?? "" : throw Error("expected one value.");

    public double Number => Names.AsNumber(Text) ?? throw Error($"'{Text}' is not a number.");

    public double Positive => Number > 0 ? Number : throw Error($"'{Text}' is not above 0.");

    /// <summary>The items of a list, or a single value as a list of one.</summary>
    public YamlValue[] Items =>
        node is YamlSequenceNode list ? [.. list.Children.Select(item => new YamlValue(path, item))]
        : IsNull ? []
        : [this];

    public string[] Texts => [.. Items.Select(item => item.Text)];

    public string[] FilledTexts =>
        Texts is [_, ..] texts && !texts.Contains("") ? texts : throw Error("a list of names is needed.");

    public (YamlValue Key, YamlValue Value)[] Pairs =>
        node is YamlMappingNode map
            ? [.. map.Children.Select(pair => (new YamlValue(path, pair.Key), new YamlValue(path, pair.Value)))]
        : IsNull ? []
        : throw Error("expected lines of the form 'key: value'.");

    /// <param name="path">The file.</param>
    /// <param name="repeatable">
    /// Keys that may stand on several lines at the top level, for <see cref="ItemsOf"/>.
    /// </param>
    public static YamlValue Load(string path, params string[] repeatable)
    {
        using var file = new SourceFile(path);
        using var lines = new LineReader(file.Stream, path, null);
        string text = lines.ReadToEnd(LargestFile)
            ?? throw new InputException($"{path}: it is over 1 MB, which no YAML file for Locomode needs to be.");
        foreach (string key in repeatable)
        {
            int seen = 0;
            text = Regex.Replace(
                text,
                $"^{key}(?= *:)",
                _ => seen++ == 0 ? key : $"{key}{Again}{seen}",
                RegexOptions.Multiline
            );
        }

        try
        {
            YamlLimits.Check(text, path);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return new YamlValue(path, stream.Documents.FirstOrDefault()?.RootNode ?? new YamlMappingNode());
        }
        catch (YamlException cause)
        {
            throw new InputException(
                $"{path}, line {cause.Start.Line}: this is not valid YAML. {cause.Message}",
                cause
            );
        }
        catch (Exception cause) when (cause is InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{path}: this is not valid YAML. Check its brackets and indents.", cause);
        }
    }

    /// <summary>The values of a map by key, refusing any key but these.</summary>
    public Dictionary<string, YamlValue> Fields(params string[] keys) =>
        Pairs
            .Where(pair => !keys.Any(key => Repeats(pair.Key, key)))
            .ToDictionary(
                pair =>
                    keys.Contains(pair.Key.Text)
                        ? pair.Key.Text
                        : throw pair.Key.Error(
                            $"unknown key '{pair.Key.Text}'. "
                                + (Names.Nearest(pair.Key.Text, keys) is { } near ? $"The nearest is '{near}'. " : "")
                                + $"The keys are {Names.List(keys, keys.Length)}."
                        ),
                pair => pair.Value
            );

    /// <summary>The items under every line that has this key.</summary>
    public IEnumerable<YamlValue> ItemsOf(string key) =>
        Pairs.Where(pair => pair.Key.Text == key || Repeats(pair.Key, key)).SelectMany(pair => pair.Value.Items);

    public string OneOf(params string[] words) =>
        words.Contains(Text) ? Text : throw Error($"'{Text}' is not {string.Join(" or ", words)}.");

    public int Whole(int lowest, int highest = int.MaxValue) =>
        Number is var number && double.IsInteger(number) && number >= lowest && number <= highest
            ? (int)number
            : throw Error($"'{Text}' is not a whole number of {lowest} or more.");

    /// <summary>
    /// Reads the text with something that knows nothing of the file, and gives its complaint a place.
    /// </summary>
    public T Checked<T>(Func<string, T> read)
    {
        string text = Text;
        try
        {
            return read(text);
        }
        catch (InputException complaint)
        {
            throw Error(complaint.Message);
        }
    }

    public InputException Error(string problem) => new($"{Place}: {problem}");

    private static bool Repeats(YamlValue written, string key) =>
        written.Text.StartsWith(key + Again, StringComparison.Ordinal);
}
