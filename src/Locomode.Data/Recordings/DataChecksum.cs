using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Locomode.Data.Recordings;

/// <summary>
/// XXH128 of recordings as they were read: people, channels, times, values and outputs. So label files and mends
/// count, and the files' names, places and formats do not.
/// </summary>
internal static class DataChecksum
{
    public static string Of(IEnumerable<Recording> recordings)
    {
        var hash = new XxHash128();
        foreach (var recording in recordings)
        {
            Add([recording.Subject, recording.Side, $"{recording.Rows}", .. recording.Channels]);
            hash.Append(MemoryMarshal.AsBytes(recording.TimesS.AsSpan()));
            AddNumbers(recording.Values);
            hash.Append(MemoryMarshal.AsBytes(recording.Included.AsSpan()));
            foreach (var column in recording.Outputs)
            {
                if (column is LabelColumn labels)
                {
                    Add([labels.Name, .. labels.Runs().SelectMany(run => new[] { run.Label, $"{run.End}" })]);
                }
                else if (column is NumberColumn numbers)
                {
                    Add([numbers.Name, numbers.IsCycle ? "cycle" : "target"]);
                    AddNumbers(numbers.Values);
                }
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());

        void Add(string?[] texts) =>
            hash.Append(Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => $"{text?.Length}:{text};"))));

        // Processors differ in the bits of the NaN that a sum gives, and formats in whether they keep a zero's sign.
        void AddNumbers(float[] values)
        {
            Span<float> piece = stackalloc float[1024];
            for (int start = 0; start < values.Length; start += piece.Length)
            {
                var own = piece[..Math.Min(piece.Length, values.Length - start)];
                for (int at = 0; at < own.Length; at++)
                {
                    own[at] = float.IsNaN(values[start + at]) ? float.NaN : values[start + at] + 0f;
                }

                hash.Append(MemoryMarshal.AsBytes(own));
            }
        }
    }
}
