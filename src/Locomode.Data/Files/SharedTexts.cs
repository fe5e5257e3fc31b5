using System.Text;

namespace Locomode.Data.Files;

/// <summary>Makes strings of a file's UTF-8. A column of labels is mostly the same word over and over.</summary>
internal sealed class SharedTexts(Allowance allowance)
{
    // What a string costs in memory beyond its letters.
    private const int StringBytes = 24;

    private byte[] _lastBytes = [];
    private string _last = "";

    public string Of(ReadOnlySpan<byte> bytes)
    {
        // Many values can stand for one long text, and each is compared.
        allowance.TakeWork(bytes.Length, least: 0);
        if (!bytes.SequenceEqual(_lastBytes))
        {
            allowance.Take(StringBytes + (2.0 * bytes.Length), 1);
            _lastBytes = bytes.ToArray();
            _last = Encoding.UTF8.GetString(bytes);
        }

        return _last;
    }
}
