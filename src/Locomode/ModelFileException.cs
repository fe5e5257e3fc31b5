namespace Locomode;

/// <summary>A file is not a model, is damaged, or was written by a newer release.</summary>
public sealed class ModelFileException : Exception
{
    internal ModelFileException(string message, Exception? cause = null)
        : base(message, cause) { }
}
