using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Files;

namespace Locomode.Cli.Exporting;

/// <summary>Whose work a file is, where an export would write.</summary>
internal enum Author
{
    /// <summary>There is nothing to lose.</summary>
    Nobody,
    Locomode,
    LocomodeThenUser,
    User,
}

/// <summary>Tells an export's files from the user's: each text ends with a checksum of itself, in a comment.</summary>
internal static partial class ExportSeal
{
    private const string Words = "Replaced by 'locomode export' unless edited. Checksum";

    // How the files of the releases without a checksum begin.
    private static readonly string[] EarlierOpenings =
    [
        "/* A Locomode model with its whole recogniser: guard, clock, stages and decoder.",
        "/* Written by 'locomode export'.",
        "# Written by 'locomode export'.",
        "/* Checks that the model gives on this processor and compiler the decisions that Locomode gave.",
        "\"\"\"Runs an exported Locomode model from Python.",
    ];

    // An ONNX file's field 2, which follows its version: the producer's name, of 8 bytes.
    private static ReadOnlySpan<byte> OnnxProducer => "\u0012\bLocomode"u8;

    public static byte[] Sealed(string file, string text)
    {
        text = text.EndsWith('\n') ? text : $"{text}\n";
        string seal = $"{Words} {Checksum(text)}";
        bool isC = Path.GetExtension(file) is ".c" or ".h" or ".ino";
        return Encoding.UTF8.GetBytes(isC ? $"{text}/* {seal} */\n" : $"{text}# {seal}\n");
    }

    public static Author AuthorOf(string path)
    {
        string real = RealPath.Of(path);
        if (RealPath.IsStream(real) || new FileInfo(real) is not { Exists: true, Length: > 0 })
        {
            return Author.Nobody;
        }

        if (Path.GetExtension(path) == ".onnx")
        {
            using var file = File.OpenRead(real);
            Span<byte> start = stackalloc byte[16];
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return start.IndexOf(OnnxProducer) >= 0 ? Author.Locomode : Author.User;
        }

        // Git on Windows changes the line ends.
        string text = File.ReadAllText(real).Replace("\r\n", "\n", StringComparison.Ordinal);
        if (Seal().Match(text) is { Success: true } seal)
        {
            bool isUnchanged = Checksum(text.Remove(seal.Index, seal.Length)) == seal.Groups["checksum"].Value;
            return isUnchanged ? Author.Locomode : Author.LocomodeThenUser;
        }

        bool isEarlier =
            EarlierOpenings.Any(opening => text.StartsWith(opening, StringComparison.Ordinal))
            || EarlierNamedOpening().IsMatch(text);
        return isEarlier ? Author.Locomode : Author.User;
    }

    private static string Checksum(string text) =>
        Convert.ToHexStringLower(Crc32.Hash(Encoding.UTF8.GetBytes(text.TrimEnd())));

    [GeneratedRegex($@"^(/\*|#) {Words} (?<checksum>[0-9a-f]{{8}})( \*/)?$", RegexOptions.Multiline)]
    private static partial Regex Seal();

    [GeneratedRegex(
        @"\A(/\* For a shared library, which \w+\.py and opensourceleg's CompiledController load\."
            + @"|// Runs the self-test of the model \w+, then reads samples from the serial port)"
    )]
    private static partial Regex EarlierNamedOpening();
}
