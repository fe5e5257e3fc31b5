using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Locomode.Data.Recordings;
using Locomode.Data.Simulation;
using Locomode.Tests.Outputs;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>Makes the files that calls name in braces, when first needed. No model is trained for them.</summary>
/// <param name="folder">Where they go.</param>
/// <param name="areLive">Whether recordings are played at their own pace, and so must be one short file.</param>
internal sealed class CallFiles(string folder, bool areLive = false)
{
    /// <summary>Those that the stored models take.</summary>
    public const string Channels = "thigh_acc_x,thigh_acc_z,thigh_gyro_y,shank_gyro_y,knee_angle,load,socket_end";

    private const int LiveRows = 12;

    private static readonly Circuit[] People = [.. Enumerable.Range(1, 3).Select(one => Controller.Simulate(one, 1))];
    private static readonly string[][][] Tables = [.. People.Select(Table)];

    private static readonly Dictionary<string, string> Models = new()
    {
        ["mode.model"] = "format1/tcn.model",
        ["phase.model"] = "format1/tcn_phase.model",
        ["other.model"] = "format1/tcn_phase.model",
        ["transitions.model"] = "format1/lreal.model",
        ["controller.model"] = "format3/controller.model",
    };

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["rules.yaml"] = "forbid: [sit -> level]",
        ["choices.yaml"] = "rename: {goniometer: knee_angle}",
        ["tasks.json"] = "[[]]",
        ["experiment.yaml"] = "data: lab\nset: {steps: 2, width: 4, blocks: 2, calibrate: false}",
    };

    static CallFiles() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsPath(string word) => word is ['{', .., '}'];

    public string[] Fill(IEnumerable<string> words) =>
        [.. words.Select(word => IsPath(word) ? Make(word[1..^1]) : word)];

    // Only the modes that come twice are labelled, so that two recordings are enough for a learning curve.
    private static string[][] Table(Circuit circuit)
    {
        var recording = circuit.Everything;
        NumberColumn[] numbers = [.. recording.Outputs.OfType<NumberColumn>()];
        int[] channels = [.. Channels.Split(',').Select(name => Array.IndexOf(recording.Channels, name))];
        string[] header = ["time", .. Channels.Split(','), "label", "phase", .. numbers.Select(one => one.Name)];
        return [header, .. Enumerable.Range(0, recording.Rows).Select(Row)];

        string[] Row(int row) =>
            [
                Text(row / 100.0),
                .. channels.Select(channel => Text(recording.Sample(row)[channel])),
                recording.Labels[row] is "sit" or "stand" or "level" ? recording.Labels[row]! : "",
                circuit.Phases.Labels[row] ?? "",
                .. numbers.Select(column => Text(column.Values[row])),
            ];
    }

    private static string Text(double number) => number.ToString("0.###", CultureInfo.InvariantCulture);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Lines(IEnumerable<string[]> rows, char separator = ',') =>
        string.Concat(rows.Select(row => $"{string.Join(separator, row)}\n"));

    private static byte[] Csv(IEnumerable<string[]> rows) => Encoding.UTF8.GetBytes(Lines(rows));

    private static string[][] Plain(string[][] table) => [.. table.Select(row => row[..9])];

    private static byte[] Foreign(string[][] table)
    {
        var rows = table[1..].Select(string[] (row) => [Text(1000 * Number(row[0])), .. row[1..9]]);
        string text = Lines(
                [
                    ["idő", .. table[0][1..8], "mód"],
                    .. rows,
                ],
                ';'
            )
            .Replace('.', ',');
        return Encoding.GetEncoding(1250).GetBytes(text);
    }

    // NumPy arrays in a group that is a trial, beside a calibration that is not.
    private static byte[] Arrays(string[][] table)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add("calibration/offsets", "<f8", 3, new byte[24]);
            foreach (var (column, name) in table[0][..8].Index())
            {
                double[] values = [.. table[1..].Select(row => Number(row[column]))];
                Add($"walk1/{name}", "<f8", values.Length, MemoryMarshal.AsBytes(values.AsSpan()));
            }

            string labels = string.Concat(table[1..].Select(row => row[8].PadRight(10, '\0')));
            Add("walk1/label", "|S10", table.Length - 1, Encoding.ASCII.GetBytes(labels));

            void Add(string name, string type, int count, ReadOnlySpan<byte> values)
            {
                string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({count},), }}";
                using var entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression).Open();
                entry.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes($"{header,-117}\n")]);
                entry.Write(values);
            }
        }

        return bytes.ToArray();
    }

    private string[][] Of(int person) => areLive ? Tables[person][..LiveRows] : Tables[person];

    private string Make(string name) =>
        name switch
        {
            "lab" => Set(name, Csv),
            "foreign" => Set(name, Foreign),
            "nameless" => Set(name, table => Csv(Plain(table)[1..])),
            "untimed" => Set(name, table => Csv(table.Select(row => row[1..9]))),
            "arrays" => Set(name, Arrays, "npz"),
            "misnamed" => Set(name, table =>
                Encoding.UTF8.GetBytes(Lines(Plain(table)).Replace("knee_angle", "goniometer"))
            ),
            "others" => Path.GetDirectoryName(Write("others/cat/walk.csv", () => Csv(Of(2))))!,
            "taken" => Path.GetDirectoryName(Write("taken/mode.html", () => "<p>My page"u8.ToArray()))!,
            "walk.csv" => Write(name, () => Csv(Of(0))),
            "unlabelled.csv" => Write(name, Unlabelled),
            "spans.csv" => Write(name, Spans),
            _ when Texts.TryGetValue(name, out string? text) => Write(name, () => Encoding.UTF8.GetBytes(text)),
            _ when Models.TryGetValue(name, out string? stored) => Write(name, () =>
                File.ReadAllBytes(Path.Combine(Needs.Repository, "tests", "Locomode.Tests", "Stored", stored))
            ),
            _ => Path.Combine(folder, name),
        };

    // Two people in one file, since a label file is for one file and scoring needs two.
    private byte[] Unlabelled()
    {
        string[] people = areLive ? ["ann"] : ["ann", "bob"];
        var rows = people.SelectMany(person => Of(0)[1..].Select(string[] (row) => [.. row[..8], person]));
        return Csv([
            [.. Of(0)[0][..8], "subject"],
            .. rows,
        ]);
    }

    private byte[] Spans()
    {
        var changes = Of(0)[1..].Where((row, at) => at == 0 || row[8] != Of(0)[at][8]);
        return Csv([
            ["time", "label"],
            .. changes.Select(row => new[] { row[0], row[8] }),
        ]);
    }

    private string Set(string name, Func<string[][], byte[]> form, string extension = "csv")
    {
        string first = Write($"{name}/ann/walk.{extension}", () => form(Of(0)));
        Write($"{name}/bob/walk.{extension}", () => form(Of(1)));
        return areLive ? first : Path.Combine(folder, name);
    }

    private string Write(string name, Func<byte[]> bytes)
    {
        var file = new FileInfo(Path.Combine(folder, name));
        if (!file.Exists)
        {
            file.Directory!.Create();
            File.WriteAllBytes(file.FullName, bytes());
        }

        return file.FullName;
    }
}
