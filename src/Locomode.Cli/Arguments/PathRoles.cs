using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.CompilerServices;
using Locomode.Data;
using Locomode.Data.Files;
using Locomode.Data.Writing;

namespace Locomode.Cli.Arguments;

/// <summary>What a command does with the path that an argument or option names.</summary>
internal enum PathRole
{
    Input,
    OutputFile,
    OutputFolder,
    OutputFileOrFolder,
}

/// <summary>Each argument or option that names a path has a role, by which it is checked before any work.</summary>
internal static class PathRoles
{
    private static readonly ConditionalWeakTable<Symbol, object> Roles = [];

    public static T As<T>(this T symbol, PathRole role)
        where T : Symbol
    {
        Roles.Add(symbol, role);
        return symbol;
    }

    public static PathRole? Of(Symbol symbol) => Roles.TryGetValue(symbol, out object? role) ? (PathRole)role : null;

    /// <summary>Notes the call's inputs, even those that it will not open, and then tries its outputs.</summary>
    public static void Check(ParseResult parsed)
    {
        var paths =
            from result in parsed.CommandResult.Children
            let role = result switch
            {
                OptionResult option => Of(option.Option),
                ArgumentResult argument => Of(argument.Argument),
                _ => null,
            }
            where role is not null
            orderby role
            from token in result.Tokens
            select (role, token.Value);
        foreach (var (role, path) in paths)
        {
            Action<string> check = role switch
            {
                PathRole.OutputFile => WriteCheck.Reserve,
                PathRole.OutputFolder => WriteCheck.Folder,
                PathRole.OutputFileOrFolder => WriteCheck.FileOrFolder,
                _ => FileLedger.NoteInput,
            };
            check(path);
        }

        // Neither is there yet, so trying them apart has not shown that the file is in the folder's way.
        var byRole = paths.ToLookup(one => one.role, one => one.Value);
        foreach (string folder in byRole[PathRole.OutputFolder])
        {
            if (byRole[PathRole.OutputFile].FirstOrDefault(file => IsAtOrUnder(folder, file)) is string file)
            {
                throw new InputException($"{file} and {folder} cannot both be written: the one is a file.");
            }
        }
    }

    private static bool IsAtOrUnder(string path, string above)
    {
        char separator = Path.DirectorySeparatorChar;
        return $"{RealPath.Of(path)}{separator}".StartsWith(
            $"{RealPath.Of(above)}{separator}",
            StringComparison.Ordinal
        );
    }
}
