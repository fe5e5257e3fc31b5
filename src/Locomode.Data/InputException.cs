namespace Locomode.Data;

/// <summary>The user's files or choices cannot be used. The message gives the place, the cause and the mend.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A file holds no table of numbers, so in a folder of recordings it is a stray.</summary>
internal sealed class NotARecordingException(string place, string problem) : InputException($"{place}: {problem}")
{
    public string Place => place;

    public string Problem => problem;

    public string PassedOver => PassedOverAt(place);

    /// <summary>The warning for these places, which all have its problem.</summary>
    public string PassedOverAt(string places) => $"{places}: {problem.TrimEnd('.')}; passed over";
}

/// <summary>The call itself is wrong, whatever the files hold.</summary>
internal sealed class UsageException(string message) : InputException(message);
