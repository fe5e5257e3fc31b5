using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.C3d;

/// <summary>C3D from motion capture: analog channels, markers and model outputs, and events.</summary>
internal sealed class C3dFormat : Format
{
    public override string Name => "C3D";

    public override string[] Extensions => [".c3d"];

    // The format's only mark is one letter, so the block that the first byte points to must name a processor too.
    public override bool Recognises(SourceFile file) =>
        file.Start is [> 1 and var block, 0x50, ..]
        && file.Start.AsSpan(0, Math.Min(file.Start.Length, C3dFile.BlockBytes)).Contains((byte)0)
        && file.Start.ElementAtOrDefault(((block - 1) * C3dFile.BlockBytes) + 3) is 0 or (>= 84 and <= 86);

    public override FileContents Read(SourceFile file, FormatChoices choices) =>
        new C3dFile(file.Seekable(), file.Allowance).Contents();
}
