using Locomode.Data.Files;

namespace Locomode.Data.Columns;

/// <summary>One kind of file. It yields named columns, and knows nothing of what they mean.</summary>
internal abstract class Format
{
    /// <summary>For messages, as in "this MATLAB file".</summary>
    public abstract string Name { get; }

    /// <summary>The endings that a folder is searched for.</summary>
    public abstract string[] Extensions { get; }

    /// <summary>
    /// Whether labs export to this format, so that its files are a folder's recordings and those of other formats
    /// beside them are their sources or copies.
    /// </summary>
    public virtual bool ComesFirst => false;

    /// <summary>Goes by the first bytes, since files are often misnamed.</summary>
    public abstract bool Recognises(SourceFile file);

    public abstract FileContents Read(SourceFile file, FormatChoices choices);
}

/// <summary>What the user has said of how a file is written. Whatever is null is worked out from the file.</summary>
/// <param name="Encoding">The code page of text.</param>
/// <param name="DecimalMark">The decimal mark of text.</param>
/// <param name="Variables">Patterns for the arrays or the sheet to read.</param>
internal sealed record FormatChoices(string? Encoding = null, char? DecimalMark = null, string[]? Variables = null);
