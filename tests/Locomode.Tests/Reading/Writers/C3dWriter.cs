using System.Text;

namespace Locomode.Tests.Reading.Writers;

/// <summary>
/// Writes a small C3D file from its specification: frames 101 to 400 at 100 Hz, the marker KNEE, and the analog
/// channels EMG and Fz at 200 Hz. The right foot strikes at 1.5 and 2.5 s and lifts at 2.1 s.
/// </summary>
internal sealed class C3dWriter(byte processor, bool floats)
{
    public int Frames { get; init; } = 300;

    /// <summary>
    /// Whether the pose of THIGH follows: in each frame, every cell of its matrix is its own place in it.
    /// </summary>
    public bool HasRotations { get; init; }

    public byte[] Bytes()
    {
        byte[] frames = [.. Enumerable.Range(0, Frames).SelectMany(Frame)];
        byte[] poses = [.. Enumerable.Range(0, HasRotations ? 17 * Frames : 0).SelectMany(cell => Float(cell % 17))];
        int blocks = (frames.Length + 511) / 512;
        byte[] rotations =
        [
            .. Entry(-4, "ROTATION", [0]),
            .. Parameter(4, "USED", 2, [], Words(1)),
            .. Parameter(4, "DATA_START", 2, [], Words(3 + blocks)),
            .. Parameter(4, "LABELS", -1, [5, 1], "THIGH"u8.ToArray()),
        ];
        byte[] scale = Float(floats ? -0.5f : 0.5f);
        byte[] header =
        [
            2,
            0x50,
            .. Words(1, 4, 101, Math.Min(100 + Frames, ushort.MaxValue), 0),
            .. scale,
            .. Words(3, 2),
            .. Float(100),
        ];
        byte[] parameters =
        [
            1,
            0x50,
            1,
            processor,
            .. Entry(-1, "POINT", [0]),
            .. Parameter(1, "LABELS", -1, [4, 1], "KNEE"u8.ToArray()),
            .. Entry(-2, "ANALOG", [0]),
            .. Parameter(2, "USED", 2, [], Words(2)),
            .. Parameter(2, "LABELS", -1, [3, 2], "EMGFz "u8.ToArray()),
            .. Parameter(2, "GEN_SCALE", 4, [], Float(0.5f)),
            .. Parameter(2, "SCALE", 4, [2], [.. Float(2), .. Float(-4)]),
            .. Parameter(2, "OFFSET", 2, [2], Words(10, 0)),
            .. Entry(-3, "EVENT", [0]),
            .. Parameter(3, "USED", 2, [], Words(4)),
            .. Parameter(3, "CONTEXTS", -1, [5, 4], "RightRightRightLeft "u8.ToArray()),
            .. Parameter(3, "LABELS", -1, [11, 4], "Foot StrikeFoot Off   Foot StrikeTrigger    "u8.ToArray()),
            .. Parameter(3, "TIMES", 4, [2, 4], [.. new[] { 0, 2.5f, 0, 2.1f, 0, 1.5f, 0, 2 }.SelectMany(Float)]),
            .. HasRotations ? rotations : [],
        ];
        return
        [
            .. Block(header),
            .. Block(parameters),
            .. frames,
            .. new byte[HasRotations ? (512 * blocks) - frames.Length : 0],
            .. poses,
        ];
    }

    private static byte[] Block(byte[] bytes) => [.. bytes, .. new byte[512 - bytes.Length]];

    // The marker is at (frame, -2, 3), but is not seen in frame 5. EMG is the row mod 7, and Fz is -2 times the row mod
    // 5.
    private byte[] Frame(int frame)
    {
        int perUnit = floats ? 1 : 2;
        int[] analog = [.. new[] { 2 * frame, (2 * frame) + 1 }.SelectMany(row => new[] { 10 + (row % 7), row % 5 })];
        int[] values = [frame * perUnit, -2 * perUnit, 3 * perUnit, frame == 5 ? -1 : 1, .. analog];
        return floats ? [.. values.SelectMany(value => Float(value))] : Words(values);
    }

    private byte[] Parameter(int group, string name, int type, byte[] shape, byte[] data) =>
        Entry(group, name, [(byte)type, (byte)shape.Length, .. shape, .. data, 0]);

    private byte[] Entry(int group, string name, byte[] body) =>
        [(byte)name.Length, (byte)group, .. Encoding.ASCII.GetBytes(name), .. Words(body.Length + 2), .. body];

    private byte[] Words(params int[] values) =>
        [.. values.SelectMany(value => InOrder(BitConverter.GetBytes((short)value)))];

    private byte[] Float(float value) =>
        processor == 85 && BitConverter.GetBytes(4 * value) is var bytes
            ? [bytes[2], bytes[3], bytes[0], bytes[1]]
            : InOrder(BitConverter.GetBytes(value));

    private byte[] InOrder(byte[] bytes) => processor == 86 ? [.. Enumerable.Reverse(bytes)] : bytes;
}
