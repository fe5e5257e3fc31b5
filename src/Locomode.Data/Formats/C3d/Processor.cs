using Locomode.Data.Columns;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.C3d;

/// <summary>How the computer that wrote a C3D file stores numbers.</summary>
/// <param name="code">84 for Intel, 85 for DEC and 86 for MIPS.</param>
internal sealed class Processor(byte code)
{
    private readonly bool _isDec = code is >= 84 and <= 86 ? code == 85 : throw Damage.Because("it names no processor");
    private readonly NumberType _word = new('u', 2, IsBigEndian: code == 86);
    private readonly NumberType _float = new('f', 4, IsBigEndian: code == 86);

    public int Unsigned(ReadOnlySpan<byte> bytes) => (int)_word.Read(bytes);

    public int Signed(ReadOnlySpan<byte> bytes) => (short)Unsigned(bytes);

    public double Float(ReadOnlySpan<byte> bytes)
    {
        if (!_isDec)
        {
            return _float.Read(bytes);
        }

        // DEC stores the two halves the other way round, and counts its exponent from two further up.
        return _float.Read([bytes[2], bytes[3], bytes[0], bytes[1]]) / 4;
    }
}
