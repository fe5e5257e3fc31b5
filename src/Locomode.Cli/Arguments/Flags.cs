using System.CommandLine;
using System.CommandLine.Parsing;
using Locomode.Data;
using Locomode.Data.Formats;

namespace Locomode.Cli.Arguments;

/// <summary>Arguments and options that several commands have.</summary>
internal static class Flags
{
    public static Argument<string> Path(string name, string description) =>
        Guarded(new Argument<string>(name) { Description = description }).As(PathRole.Input);

    public static Argument<string[]> Paths(string name, string description, bool optional = false) =>
        Words(name, description, optional).As(PathRole.Input);

    public static Argument<string[]> Words(string name, string description, bool optional) =>
        Guarded(
            new Argument<string[]>(name)
            {
                Description = description,
                Arity = optional ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore,
            }
        );

    public static Argument<string[]> Data() =>
        Paths("DATA", "Recordings: files, or folders with a folder for each person.");

    public static Argument<string> Model() => Path("MODEL", "A model file.");

    public static Option<string> Out(PathRole role, string kind, string description, bool required = true) =>
        new Option<string>("--out", "-o")
        {
            Description = description,
            HelpName = kind,
            Required = required,
        }.As(role);

    public static Option<string?> Input(string name, string kind, string description) =>
        Text(name, kind, description).As(PathRole.Input);

    public static Option<string?> Text(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind };

    public static Option<string[]> Repeated(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON.");

    public static Option<string[]> Set() =>
        new("--set") { Description = "Change a setting; 'locomode methods' lists them.", HelpName = "KEY=VALUE" };

    public static Option<int?> Threads() => Whole("--threads", 1, "Threads to use. [default: all cores]");

    public static KeyValuePair<string, string>[] Pairs(string[]? settings) =>
        [
            .. (settings ?? []).Select(text =>
                text.Split('=', 2) is [var key, var value]
                    ? KeyValuePair.Create(key.Trim(), value)
                    : throw new UsageException($"--set takes KEY=VALUE, not '{text}'.")
            ),
        ];

    public static string[]? Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static Option<int?> Whole(string name, int lowest, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
                (int?)Parse(result, name, $"a whole number, {lowest} or more", n =>
                    n >= lowest && n <= int.MaxValue && double.IsInteger(n)
                ),
        };

    public static Option<double?> Positive(string name, string kind, string description) =>
        new(name)
        {
            Description = description,
            HelpName = kind,
            CustomParser = result => Parse(result, name, "a number above 0", number => number is > 0 and < 1e9),
        };

    /// <summary>
    /// A model starts with a 64-bit length and a brace, which no text does. A damaged one is known by its name.
    /// </summary>
    public static bool IsModel(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return path.EndsWith(".model", StringComparison.Ordinal) && !Directory.Exists(path);
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

        // What is taken from a pipe would be missing from the recording.
        Span<byte> start = stackalloc byte[file.CanSeek ? 9 : 0];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start is [_, _, _, _, 0, 0, 0, 0, (byte)'{'] || path.EndsWith(".model", StringComparison.Ordinal);
    }

    public static bool AreDecisions(string path) =>
        Directory.Exists(path)
        || (File.Exists(path) && FormatCatalogue.ByName(path) is { ComesFirst: true } && !IsModel(path));

    /// <summary>Reads a model file that the user named.</summary>
    public static Model LoadModel(string path) =>
        File.Exists(path)
            ? Locomode.Model.Load(path)
            : throw new InputException($"{path}: no such model file. The model comes before the recordings.");

    public static (string Path, Model Model)[] LoadModels(string[] paths) =>
        paths.FirstOrDefault(path => System.IO.Path.GetExtension(path) is ".csv" or ".tsv") is string recording
            ? throw new UsageException($"{recording} is a recording, not a model. Give it with --from.")
            : [.. paths.Select(path => (path, LoadModel(path)))];

    private static double? Parse(ArgumentResult result, string name, string expected, Func<double, bool> allowed)
    {
        double? number = Names.AsNumber(result.Tokens[0].Value);
        if (number is double known && allowed(known))
        {
            return known;
        }

        result.AddError($"{name} cannot be '{result.Tokens[0].Value}': it must be {expected}.");
        return null;
    }

    // Otherwise a misspelt option would be taken for a file's name.
    private static T Guarded<T>(T argument)
        where T : Argument
    {
        argument.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => UnknownOption.LooksLikeOne(token.Value)) is { } unknown)
            {
                result.AddError($"There is no option '{unknown.Value}'.");
            }
        });
        return argument;
    }
}
