using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Data;
using Locomode.Data.Decisions;
using Locomode.Data.Recordings;
using Locomode.Learning.Experiments.Splits;
using Locomode.Storage;

namespace Locomode.Cli.Arguments;

/// <summary>
/// The hidden options by which Python puts a user's own model through crossval. A first call writes the recordings
/// to a folder and prints the folds. A second scores the decisions that were left there, under each method's name.
/// </summary>
internal sealed class OwnModelFlags
{
    private readonly Option<string?> _own = new Option<string?>("--own") { Hidden = true }.As(PathRole.OutputFolder);
    private readonly Option<bool> _frames = new("--frames") { Hidden = true, Arity = ArgumentArity.Zero };
    private readonly Option<string[]> _cautions = new("--caution") { Hidden = true };

    public OwnModelFlags(Command command)
    {
        command.Options.Add(_cautions);
        command.Options.Add(_frames);
        command.Options.Add(_own);
    }

    /// <summary>Null unless the frames were asked for.</summary>
    public JsonObject? WriteFrames(ParseResult parsed, List<Recording> recordings, List<Fold> folds, Protocol protocol)
    {
        if (!parsed.GetValue(_frames) || parsed.GetValue(_own) is not string folder)
        {
            return null;
        }

        if (protocol != Protocol.Subject)
        {
            throw new UsageException(
                $"A model of your own is scored by the split subject. With {protocol.Name} it would be shown answers "
                    + "of the people whom it is scored on."
            );
        }

        var json = FrameFolder.Write(recordings, folder);
        json["folds"] = new JsonArray([.. folds.Select(fold => JsonText.Array(fold.Test.Subjects()))]);
        return json;
    }

    /// <summary>
    /// What Python has found wrong with such a model, and told already. It belongs in the results too.
    /// </summary>
    public string[] Cautions(ParseResult parsed) => parsed.GetValue(_cautions) ?? [];

    public bool IsOwn(ParseResult parsed, string method) =>
        parsed.GetValue(_own) is string folder && Directory.Exists(Path.Combine(folder, method));

    /// <summary>Where an own method's decisions on each recording are.</summary>
    public DecisionFile[] Files(ParseResult parsed, string method, List<Recording> recordings) =>
        [
            .. recordings.Select(
                (one, index) =>
                    new DecisionFile(FrameFolder.PathOf(Path.Combine(parsed.GetValue(_own)!, method), index), [one])
            ),
        ];
}
