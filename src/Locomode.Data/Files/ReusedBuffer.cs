namespace Locomode.Data.Files;

/// <summary>Memory for one compressed piece of a file after another. Only its growth is charged.</summary>
internal sealed class ReusedBuffer(Allowance allowance)
{
    private byte[] _bytes = [];

    /// <summary>So many bytes, with no telling what is in them.</summary>
    public ArraySegment<byte> Take(double length)
    {
        if (length < 0)
        {
            throw Damage.Because("a size is negative");
        }

        if (length > _bytes.Length)
        {
            // Some room to spare, or each slightly longer piece would be charged for a buffer of its own.
            double spare = Math.Min(1.25 * _bytes.Length, Array.MaxLength);
            _bytes = new byte[allowance.Take(Math.Max(length, spare), 1)];
        }

        return new ArraySegment<byte>(_bytes, 0, (int)length);
    }
}
