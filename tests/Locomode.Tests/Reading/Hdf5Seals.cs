using System.Text;
using System.Text.RegularExpressions;
using Locomode.Data.Formats.Hdf5;

namespace Locomode.Tests.Reading;

/// <summary>Puts an HDF5 file's checksums right after a mutation, or none would get past them to the parsers.</summary>
internal sealed partial class Hdf5Seals(byte[] whole)
{
    private const int LongestPart = 1200;

    // A part ends where the next four bytes are the checksum of all before them.
    private readonly List<Range> _parts =
    [
        .. Marks()
            .Matches(Encoding.Latin1.GetString(whole))
            .SelectMany(mark =>
                Enumerable
                    .Range(mark.Index + 6, Math.Min(LongestPart, whole.Length - mark.Index - 9))
                    .Select(end => mark.Index..end)
                    .Where(part => IsSealed(whole, part))
                    .Take(1)
            ),
    ];

    public byte[] Renewed(byte[] bytes)
    {
        foreach (var part in _parts)
        {
            BitConverter.TryWriteBytes(bytes.AsSpan(part.End), Checksums.Lookup3(bytes.AsSpan(part)));
        }

        return bytes;
    }

    private static bool IsSealed(byte[] bytes, Range part) =>
        Checksums.Lookup3(bytes.AsSpan(part)) == BitConverter.ToUInt32(bytes, part.End.Value);

    [GeneratedRegex("\u0089HDF|OHDR|OCHK|BTHD|BTIN|BTLF|FRHP|FHIB|FAHD|FADB|EAHD|EAIB|EASB|EADB")]
    private static partial Regex Marks();
}
