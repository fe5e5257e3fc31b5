namespace Locomode.Data;

/// <summary>
/// Sizes far above what labs bring. Past them a file is refused before it can exhaust time or memory.
/// </summary>
internal static class Limits
{
    public const int LineBytes = 1 << 20;
    public const int Columns = 4096;
    public const int Labels = 256;

    /// <summary>Values in one recording held in memory: 1 GB, or 75 hours of 10 channels at 100 Hz.</summary>
    public const int Values = 1 << 28;

    /// <summary>
    /// Recordings compress about 3 to 1 and never near this, once they are past <see cref="FreelyDecompressed"/>.
    /// </summary>
    public const int CompressionRatio = 100;

    public const long FreelyDecompressed = 64 << 20;

    /// <summary>What the arrays of one binary file may take in memory.</summary>
    public const long DecompressedBytes = 4L << 30;

    /// <summary>Groups within groups in a binary file, and lists within lists in YAML.</summary>
    public const int Depth = 32;

    /// <summary>Named arrays in one file.</summary>
    public const int Arrays = 200_000;

    /// <summary>A workbook is decompressed in memory.</summary>
    public const long WorkbookBytes = 1 << 30;
}
