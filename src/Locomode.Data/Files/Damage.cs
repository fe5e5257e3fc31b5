namespace Locomode.Data.Files;

/// <summary>Turns whatever a parser of binary files throws into an error that the user can act on.</summary>
internal static class Damage
{
    public static Exception Because(string reason) => new FoundException(reason);

    public static Exception Circle() => Because("its parts lead to each other in a circle");

    public static void CheckSum(bool isRight)
    {
        if (!isRight)
        {
            throw Because("a checksum is wrong");
        }
    }

    /// <summary>For a feature of a format that is known and not read.</summary>
    public static InputException Unsupported(string path, string what, string wayOut) =>
        new($"{path}: {what}, which Locomode does not read. {wayOut}");

    /// <param name="path">The file.</param>
    /// <param name="format">Its format's name, such as "MATLAB".</param>
    /// <param name="read">The parser. Libraries report damage through any kind of exception.</param>
    public static T Reported<T>(string path, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception cause) when (cause is not InputException)
        {
            string problem = cause switch
            {
                FoundException => $"is damaged: {cause.Message}",
                EndOfStreamException => "is cut short",
                _ => "is cut short or damaged, or uses a feature that cannot be read",
            };
            throw new InputException($"{path}: this {format} file {problem}. Copy or save it again.", cause);
        }
    }

    private sealed class FoundException(string reason) : Exception(reason);
}
