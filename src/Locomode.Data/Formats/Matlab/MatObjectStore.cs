using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>
/// Where a MAT-file keeps the properties of its objects. MathWorks does not describe it; the layout is as the
/// documents of the mat-io project give it. The first cell is a directory, and the values start at the third.
/// </summary>
internal sealed class MatObjectStore
{
    private const uint ReferenceMark = 0xDD000000;
    private const int NamesAt = 40;
    private const int FirstValueCell = 2;

    // What a name or a property costs in memory.
    private const int EntryBytes = 96;

    private readonly Allowance _allowance;
    private readonly MatCells _cells;
    private readonly byte[] _directory;
    private readonly string[] _names;
    private readonly List<int> _savedLists;
    private readonly List<int> _plainLists;

    public MatObjectStore(MatCells cells, Allowance allowance)
    {
        _allowance = allowance;
        _cells = cells;
        _directory = (cells.Items[0] as MatNumbers)?.Bytes?.Invoke()
            ?? throw Damage.Because("its objects have no directory");

        var names = _directory.AsSpan(NamesAt..Region(1));
        allowance.Take(names.Count((byte)0), EntryBytes);
        _names = ["", .. Encoding.UTF8.GetString(names).Split('\0')];
        _savedLists = Lists(Region(2), Region(3));
        _plainLists = Lists(Region(4), Region(5));
    }

    /// <summary>
    /// The number of the one object that a value stands for; 0 for several; null if it is plain data.
    /// </summary>
    public static int? Reference(MatValue value)
    {
        if (
            value is not MatNumbers { IsUInt32: true, Count: >= 5, Shape: [_, 1] } numbers
            || numbers.At(0) != ReferenceMark
        )
        {
            return null;
        }

        return numbers.Count == 6 && numbers.At(1) == 2 ? (int)numbers.At(4) : 0;
    }

    /// <summary>
    /// An object's class and its properties, with the class's defaults for those that it has not set.
    /// </summary>
    public (string Class, MatStruct Properties) Open(int id)
    {
        int entry = checked(Region(3) + (24 * id));
        int classId = Word(entry);

        // A class that saves itself in its own way has its properties in a region apart.
        int list = Word(entry + 12) != 0 ? _savedLists[Word(entry + 12)] : _plainLists[Word(entry + 16)];
        int count = _allowance.Take(Word(list), EntryBytes);
        var own = Enumerable.Range(0, count).Select(index => Property(list + 4 + (12 * index)));
        var defaults = (_cells.Items[^1] as MatCells)?.Items.ElementAtOrDefault(classId) as MatStruct;
        _allowance.Take(defaults?.Fields.Length ?? 0, EntryBytes);
        var usual = (defaults?.Fields ?? [])
            .Where(field => field.Values.Count > 0)
            .Select(field => (field.Name, field.Values[0]));
        return (_names[Word(Region(1) + (16 * classId) + 4)], MatStruct.Of(own.Concat(usual)));
    }

    private (string Name, MatValue Value) Property(int at)
    {
        int value = Word(at + 8);
        return (
            _names[Word(at)],
            Word(at + 4) switch
            {
                0 => MatTexts.OfCharacters([1], _names[value]),
                1 => _cells.Items[FirstValueCell + value],
                _ => new MatNumbers([1, 1], _ => value),
            }
        );
    }

    // Each list is a count and that many triples, padded to eight bytes. The first is empty.
    private List<int> Lists(int start, int end)
    {
        List<int> lists = [];
        for (long at = start; at < end; at += (4 + (12L * (uint)Word((int)at)) + 7) & ~7)
        {
            lists.Add((int)at);
        }

        return lists;
    }

    private int Region(int number) => Word(4 + (4 * number));

    private int Word(int at) => BitConverter.ToInt32(_directory, at);
}
