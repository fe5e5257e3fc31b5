namespace Locomode.Data;

/// <summary>The user's files or choices cannot be used. The message gives the place, the cause and the mend.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A file holds no table of numbers, so in a folder of recordings it is a stray.</summary>
internal sealed class NotARecordingException(string message) : InputException(message)
{
    public string PassedOver => $"{Message.TrimEnd('.')}; passed over";
}

/// <summary>A file lacks a column that was asked for.</summary>
internal sealed class MissingColumnException(string column, string message) : InputException(message)
{
    public string Column => column;
}

/// <summary>The call itself is wrong, whatever the files hold.</summary>
internal sealed class UsageException(string message) : InputException(message);
