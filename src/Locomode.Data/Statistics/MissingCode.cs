namespace Locomode.Data.Statistics;

/// <summary>The numbers that loggers and scripts write where they have no value.</summary>
internal static class MissingCode
{
    /// <summary>Whether it is all nines, a large power of ten, the end of an integer type or absurdly large.</summary>
    public static bool LooksLikeOne(double value)
    {
        double size = Math.Abs(value);
        return size >= 1e9
            || IsNines(value)
            || (size >= 1e4 && double.IsInteger(Math.Log10(size)))
            || size is 32767 or 32768 or 65535 or 8388607 or 8388608 or 16777215;
    }

    /// <summary>As 999, -9999 or 99.99.</summary>
    public static bool IsNines(double value)
    {
        double size = Math.Abs(value);
        double shortfall = Math.Pow(10, Math.Ceiling(Math.Log10(size))) - size;
        return size >= 99 && (shortfall == 1 || Math.Abs(shortfall - 0.1) < 2e-3 || Math.Abs(shortfall - 0.01) < 1e-3);
    }
}
