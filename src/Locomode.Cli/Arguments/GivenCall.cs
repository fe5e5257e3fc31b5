using System.CommandLine;
using System.CommandLine.Parsing;
using System.Security.Cryptography;
using Locomode.Data.Recordings;
using Locomode.Reports;
using Locomode.Storage;

namespace Locomode.Cli.Arguments;

/// <summary>Notes what was asked of a command, for the model or result that it makes.</summary>
internal static class GivenCall
{
    // These change how or where the work is done, and not what comes of it.
    private static readonly string[] OfNoBearing = ["--threads", "--json", "--slurm", "--sbatch", "--data"];

    // A model has keys of its own for these, and is the same whether or not a default was typed.
    private static readonly string[] InEveryModel = ["method", "set", "seed"];

    public static CallRecord Of(ParseResult parsed, IEnumerable<Recording> recordings)
    {
        var choices = parsed
            .CommandResult.Children.OfType<OptionResult>()
            .Where(result => result is { Implicit: false, Option.Hidden: false })
            .Where(result => !OfNoBearing.Contains(result.Option.Name))
            .Where(result => PathRoles.Of(result.Option) is null or PathRole.Input)
            .ToDictionary(result => result.Option.Name.TrimStart('-'), Values);
        var command = parsed.CommandResult;
        string parent = command.Parent is CommandResult { Parent: not null } above ? $"{above.Command.Name} " : "";
        return new(CallRecord.ThisVersion, parent + command.Command.Name, choices, DataChecksum.Of(recordings));
    }

    /// <summary>The call, and the model that it ran, if any.</summary>
    public static ResultOrigin Origin(ParseResult parsed, IEnumerable<Recording> recordings, Model? model = null) =>
        new(Of(parsed, recordings)) { Model = model };

    /// <summary>The model with this call after those that it already holds.</summary>
    public static Model MadeBy(this Model model, CallRecord call)
    {
        var own = call with { Choices = call.Choices.Where(one => !InEveryModel.Contains(one.Key)).ToDictionary() };
        var provenance = model.Parts.Provenance;
        return new Model(model.Parts with { Provenance = provenance with { Calls = [.. provenance.Calls, own] } });
    }

    /// <summary>
    /// A file by its name and content, and a folder by its name. Where they lie is nobody's business.
    /// </summary>
    public static string Described(string path)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

        // A pipe has no length, and has been read already.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return name;
        }

        using var file = File.OpenRead(path);
        return file.CanSeek ? $"{name} (sha256 {Convert.ToHexStringLower(SHA256.HashData(file))[..12]})" : name;
    }

    private static string[] Values(OptionResult result) =>
        [.. result.Tokens.Select(token => PathRoles.Of(result.Option) is null ? token.Value : Described(token.Value))];
}
