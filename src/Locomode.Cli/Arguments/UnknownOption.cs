using System.CommandLine;
using System.CommandLine.Parsing;
using Locomode.Data;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Cli.Arguments;

/// <summary>Explains a misspelt option. The parser takes one for a file's name, and may then blame the file.</summary>
internal static class UnknownOption
{
    public static bool LooksLikeOne(string word) => word is ['-', _, ..] && !Path.Exists(word);

    /// <summary>What to say of the first one in a call; null if it has none.</summary>
    public static string? In(ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        var words = arguments.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (words.FirstOrDefault(LooksLikeOne) is not string word)
        {
            return null;
        }

        string name = word.Split('=')[0];
        string key = name.TrimStart('-').Replace('-', '_');
        string[] options = [.. parsed.CommandResult.Command.Options.Select(option => option.Name)];
        return options.Contains("--set") && new Settings(MethodCatalogue.Default).Values.ContainsKey(key)
            ? $"There is no option '{name}'. It is a setting, so give --set {key}=VALUE."
            : $"There is no option '{name}'. {Names.Suggest(name, options)}";
    }
}
