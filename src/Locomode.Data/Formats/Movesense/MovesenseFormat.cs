using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Movesense;

/// <summary>The packet log of the Bath data logger, which has the endings of text.</summary>
internal sealed class MovesenseFormat : Format
{
    public override string Name => "Movesense";

    public override string[] Extensions => [];

    public override bool ComesFirst => true;

    public override bool Recognises(SourceFile file) => MovesenseLog.Starts(file.Start);

    public override FileContents Read(SourceFile file, FormatChoices choices) =>
        new() { Table = MovesenseLog.Read(file.Stream, file.Path) };
}
