using System.Text;
using System.Text.Unicode;

namespace Locomode.Data.Files;

/// <summary>Makes strings of a file's text. A column of labels is mostly the same word over and over.</summary>
internal sealed class SharedTexts(Allowance allowance)
{
    // What a string costs in memory beyond its letters.
    private const int StringBytes = 24;

    private byte[] _lastBytes = [];
    private string _last = "";

    /// <summary>UTF-8, or else the Latin-1 that older programs write.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;

    public static string Decode(ReadOnlySpan<byte> bytes) => EncodingOf(bytes).GetString(bytes);

    public string Of(ReadOnlySpan<byte> bytes)
    {
        // Many values can stand for one long text, and each is compared.
        allowance.TakeWork(bytes.Length, least: 0);
        if (!bytes.SequenceEqual(_lastBytes))
        {
            allowance.Take(StringBytes + (2.0 * bytes.Length), 1);
            _lastBytes = bytes.ToArray();
            _last = Decode(bytes);
        }

        return _last;
    }
}
