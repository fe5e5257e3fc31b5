using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.C3d;

/// <summary>A C3D file's parameters, by names such as ANALOG:SCALE.</summary>
internal sealed class C3dParameters
{
    private const int TextType = -1;
    private const int FirstEntry = 4;

    private readonly Processor _processor;
    private readonly Dictionary<string, Parameter> _all = new(Names.Comparer);

    /// <param name="section">The parameter section, from its first byte.</param>
    /// <param name="processor">How its numbers are stored.</param>
    public C3dParameters(byte[] section, Processor processor)
    {
        _processor = processor;
        Dictionary<int, string> groups = [];
        List<(int Group, string Name, Parameter Value)> parameters = [];

        // Writers end the list with a name of no letters, a link of 0, or the end of the section.
        for (int at = FirstEntry; at + 2 < section.Length && section[at] != 0 && section[at + 1] != 0;)
        {
            int letters = Math.Abs((int)(sbyte)section[at]);
            int group = (sbyte)section[at + 1];
            int link = at + 2 + letters;
            if (link + 4 > section.Length)
            {
                break;
            }

            string name = Encoding.Latin1.GetString(section, at + 2, letters).Trim();
            if (group < 0)
            {
                groups[-group] = name;
            }
            else if (Parameter.At(section, link + 2) is { } value)
            {
                parameters.Add((group, name, value));
            }

            int step = processor.Unsigned(section.AsSpan(link));
            at = step == 0 ? section.Length : link + step;
        }

        parameters.ForEach(one => _all.TryAdd($"{groups.GetValueOrDefault(one.Group)}:{one.Name}", one.Value));
    }

    public double? Number(string name) => Numbers(name) is [var first, ..] ? first : null;

    /// <summary>A count, which is stored signed but is never negative.</summary>
    public double? Count(string name) => Number(name) is < 0 and var wrapped ? wrapped + 65_536 : Number(name);

    public double[] Numbers(string name) =>
        [
            .. Continued(name)
                .Where(part => part.Type != TextType)
                .SelectMany(part =>
                    part.Bytes.Chunk(part.Type)
                        .Select(bytes =>
                            part.Type switch
                            {
                                1 => bytes[0],
                                2 => _processor.Signed(bytes),
                                _ => _processor.Float(bytes),
                            }
                        )
                ),
        ];

    public string[] Texts(string name) =>
        [
            .. Continued(name)
                .Where(part => part.Type == TextType)
                .SelectMany(part => part.Bytes.Chunk(Math.Max(1, part.FirstLength)))
                .Select(letters => Text(letters)),
        ];

    public static string Text(ReadOnlySpan<byte> letters) => SharedTexts.Decode(letters).Trim(' ', '\0');

    // A list of over 255 goes on in LABELS2, LABELS3 and so on.
    private IEnumerable<Parameter> Continued(string name)
    {
        for (int part = 1; _all.TryGetValue(part == 1 ? name : $"{name}{part}", out var parameter); part++)
        {
            yield return parameter;
        }
    }

    private sealed record Parameter(int Type, int FirstLength, ArraySegment<byte> Bytes)
    {
        // Null for one that is malformed, as some writers' last is.
        public static Parameter? At(byte[] section, int start)
        {
            int type = (sbyte)section[start];
            int data = start + 2 + section[start + 1];
            if (type is not (TextType or 1 or 2 or 4) || data > section.Length)
            {
                return null;
            }

            int[] shape = [.. section[(start + 2)..data].Select(length => (int)length)];
            double bytes = Allowance.Count(shape) * Math.Abs(type);
            return data + bytes <= section.Length
                ? new Parameter(type, shape.FirstOrDefault(1), new ArraySegment<byte>(section, data, (int)bytes))
                : null;
        }
    }
}
