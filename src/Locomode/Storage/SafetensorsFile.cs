using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Kernels;
using Locomode.Validation;

namespace Locomode.Storage;

/// <summary>
/// The safetensors layout: the header's length, a JSON header, then 32-bit tensors end to end. Its metadata starts
/// with a format version and a SHA-256 of the whole file, taken with the checksum's own digits as zeros.
/// </summary>
internal sealed class SafetensorsFile
{
    public const int NewestVersion = 5;

    private const int LengthBytes = 8;
    private const int LargestHeader = 4 << 20;
    private const int LargestBody = 256 << 20;
    private const int ChecksumDigits = 64;
    private const string MetadataKey = "__metadata__";

    public SortedDictionary<string, string> Metadata { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, FloatTensor> Tensors { get; } = new(StringComparer.Ordinal);

    /// <summary>The checksum of a file that was read.</summary>
    public string Checksum => Metadata["checksum"];

    public int Version { get; set; }

    public static SafetensorsFile Read(Stream stream)
    {
        byte[] length = ReadUpTo(stream, LengthBytes);
        ulong headerLength = length.Length == LengthBytes ? BinaryPrimitives.ReadUInt64LittleEndian(length) : 0;
        Require.That(headerLength is >= 2 and <= LargestHeader, "it does not start like a model file");
        byte[] header = ReadUpTo(stream, (int)headerLength);
        Require.That(header.Length == (int)headerLength, "it is cut short");

        using var document = JsonDocument.Parse(header);
        var file = new SafetensorsFile();
        file.ReadMetadata(document.RootElement);
        var entries = document.RootElement.EnumerateObject().Where(entry => entry.Name != MetadataKey).ToList();
        long bodyLength = entries.Select(entry => Offset(entry.Value, 1)).DefaultIfEmpty().Max();
        Require.That(bodyLength is >= 0 and <= LargestBody, "it claims more than 256 MB of weights");
        byte[] body = ReadUpTo(stream, (int)bodyLength);
        Require.That(body.Length == bodyLength, "it is cut short");
        Require.That(stream.ReadByte() < 0, "it has been altered: there are bytes after its end");
        Require.That(Sign(header, body) == file.Checksum, "it has been altered or damaged: its checksum is wrong");

        long end = 0;
        foreach (var entry in entries.OrderBy(entry => (Offset(entry.Value, 0), Offset(entry.Value, 1))))
        {
            Require.That(Offset(entry.Value, 0) == end, "its tensors overlap or leave a hole");
            end = Offset(entry.Value, 1);
            file.Tensors[entry.Name] = ReadTensor(entry.Value, body);
        }

        return file;
    }

    public void Write(Stream stream)
    {
        var metadata = new JsonObject
        {
            ["format"] = "locomode",
            ["format_version"] = $"{Version}",
            ["checksum"] = new string('0', ChecksumDigits),
        };
        foreach (var (key, value) in Metadata)
        {
            metadata.TryAdd(key, value);
        }

        var root = new JsonObject { [MetadataKey] = metadata };
        using var body = new MemoryStream();
        foreach (var (name, tensor) in Tensors)
        {
            long start = body.Length;
            body.Write(MemoryMarshal.AsBytes(tensor.Values.AsSpan()));
            root[name] = new JsonObject
            {
                ["dtype"] = "F32",
                ["shape"] = new JsonArray([.. tensor.Shape.Select(side => (JsonNode)side)]),
                ["data_offsets"] = new JsonArray(start, body.Length),
            };
        }

        // Padding the header aligns the tensors for readers that map the file.
        string json = root.ToJsonString(JsonText.Options);
        byte[] header = Encoding.UTF8.GetBytes(json + new string(' ', 8 - (Encoding.UTF8.GetByteCount(json) % 8)));
        Sign(header, body.ToArray());
        Span<byte> length = stackalloc byte[LengthBytes];
        BinaryPrimitives.WriteUInt64LittleEndian(length, (ulong)header.Length);
        stream.Write(length);
        stream.Write(header);
        body.WriteTo(stream);
    }

    private void ReadMetadata(JsonElement root)
    {
        Require.That(root.TryGetProperty(MetadataKey, out var metadata), "it has no Locomode metadata");
        foreach (var entry in metadata.EnumerateObject())
        {
            Metadata[entry.Name] = entry.Value.GetString() ?? "";
        }

        Require.That(Metadata.GetValueOrDefault("format") == "locomode", "it has no Locomode metadata");
        string version = Metadata["format_version"];
        Version = Enumerable.Range(1, NewestVersion).FirstOrDefault(known => version == $"{known}");
        Require.That(
            Version > 0,
            $"it has format version {version} and this release reads up to {NewestVersion}; use a newer Locomode"
        );
    }

    // Puts the checksum into the header, and returns it.
    private static string Sign(byte[] header, byte[] body)
    {
        var key = "\"checksum\":\""u8;
        int start = header.AsSpan().IndexOf(key) + key.Length;
        Require.That(start >= key.Length && start + ChecksumDigits <= header.Length, "it has been altered");
        var digits = header.AsSpan(start, ChecksumDigits);
        digits.Fill((byte)'0');
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        hash.AppendData(body);
        string checksum = Convert.ToHexStringLower(hash.GetHashAndReset());
        Encoding.ASCII.GetBytes(checksum, digits);
        return checksum;
    }

    private static long Offset(JsonElement entry, int which) => entry.GetProperty("data_offsets")[which].GetInt64();

    private static FloatTensor ReadTensor(JsonElement entry, byte[] body)
    {
        Require.That(entry.GetProperty("dtype").GetString() == "F32", "a tensor is not F32");
        int[] shape = [.. entry.GetProperty("shape").EnumerateArray().Select(side => side.GetInt32())];
        Require.That(shape.All(side => side >= 0), "a tensor has a negative size");
        var bytes = body.AsSpan((int)Offset(entry, 0)..(int)Offset(entry, 1));
        float[] values = MemoryMarshal.Cast<byte, float>(bytes).ToArray();
        Require.That(values.All(float.IsFinite), "a weight is not a finite number");
        return new FloatTensor(values, shape);
    }

    // Memory grows with the bytes that are really there, never with what the file claims.
    private static byte[] ReadUpTo(Stream stream, int count)
    {
        using var bytes = new MemoryStream();
        Span<byte> chunk = stackalloc byte[4096];
        while (bytes.Length < count)
        {
            int read = stream.Read(chunk[..(int)Math.Min(chunk.Length, count - bytes.Length)]);
            if (read == 0)
            {
                break;
            }

            bytes.Write(chunk[..read]);
        }

        return bytes.ToArray();
    }
}
