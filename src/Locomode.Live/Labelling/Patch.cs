using Locomode.Data;
using Locomode.Data.Columns;
using Locomode.Data.Labelling;

namespace Locomode.Live.Labelling;

/// <summary>
/// A change to one recording's labels. It names what it removes, so one made from a stale page is refused only if it
/// would undo something that the page has not seen. Sending it twice does no more than sending it once.
/// </summary>
/// <param name="Recording">The sheet's key.</param>
/// <param name="Remove">Spans that must be there.</param>
/// <param name="Add">Spans that must then overlap no other.</param>
/// <param name="LeftOut">Whether the recording is to be left out; null to leave that as it is.</param>
internal sealed record Patch(string Recording, LabelSpan[] Remove, LabelSpan[] Add, bool? LeftOut = null)
{
    private const int LongestLabel = 100;

    public bool ChangesSpans => Remove.Length + Add.Length > 0;

    public static Patch Between(Sheet sheet, LabelSpan[] before, LabelSpan[] after) =>
        new(sheet.Key, [.. before.Except(after)], [.. after.Except(before)]);

    /// <summary>Refuses a name that would not be read back as it is.</summary>
    public static void CheckLabel(string label)
    {
        if (label.Length > LongestLabel || label.Any(char.IsControl))
        {
            throw new InputException($"A label is one line of up to {LongestLabel} characters.");
        }

        if (LabelText.Plain(label) is var plain && plain != label)
        {
            throw new InputException($"'{label}' would be read back as {(plain is null ? "no label" : $"'{plain}'")}.");
        }
    }

    /// <summary>The spans afterwards, in order; null if it conflicts with them.</summary>
    public LabelSpan[]? ApplyTo(LabelSpan[] spans)
    {
        if (Add.Any(span => span is null || !(span.Start < span.End && double.IsFinite(span.End - span.Start))))
        {
            throw new InputException("A span must end after it starts.");
        }

        foreach (string label in Add.Select(span => span.Label).Distinct())
        {
            CheckLabel(label);
        }

        LabelSpan[] after = [.. spans.Except(Remove).Union(Add).OrderBy(span => span.Start)];
        bool wasMade = after.SequenceEqual(spans);
        return (wasMade || !Remove.Except(spans).Any()) && LabelSpan.FirstOverlap(after) is null ? after : null;
    }
}
