using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>Both coordinates in one cell: as WKT, or as a pair whose order is told by its letters, its header or its range.</summary>
internal sealed partial class PairColumn
{
    private const int LongestPair = 100;

    private readonly ColumnSet columns;
    private readonly int column;
    private readonly Lazy<bool?> isLatFirst;

    public PairColumn(ColumnSet columns)
    {
        this.columns = columns;
        var named = Enumerable.Range(0, columns.Headers.Length)
            .Where(index => columns[index]?.Role == Role.Pair || Headings.NamesAPlace(columns.Headers[index]))
            .OrderByDescending(index => columns.FirstValueOf(index) is { } first && IsPlace(first))
            .ThenByDescending(index => columns[index]?.Role == Role.Pair);
        column = columns.Take(named.First())!.Value;
        isLatFirst = new(() => columns[column] is { Role: Role.Pair } heading ? heading.Field == "lat" : OrderByRange());
    }

    /// <summary>The numbers of its pairs, which show the table's decimal mark.</summary>
    public IEnumerable<string> Numbers => columns.ValuesOf(column).Take(100).SelectMany(text => Halves(text) ?? []);

    /// <summary>Null for an empty cell.</summary>
    public Position? Read(Cells cells)
    {
        if ((cells.TextAt(column) ?? cells.NodeAt(column)?.Shown) is not { } text)
        {
            return null;
        }

        InputException Refusal(string message) => columns.Refusal(cells, column, message);
        if (Shapes.IsWkt(text))
        {
            return Shapes.FromWkt(text, Refusal);
        }

        if (Shapes.IsWkb(text))
        {
            return Shapes.FromWkb(text, Refusal);
        }

        var halves = Halves(text) ?? throw Refusal("must be two coordinates, like 46.1, 17.13, or a WKT POINT");
        var (straight, swapped) = (InOrder(halves[0], halves[1]), InOrder(halves[1], halves[0]));
        var position = straight is null || swapped is null ? straight ?? swapped : isLatFirst.Value switch
        {
            true => straight,
            false => swapped,
            null => throw Refusal("does not show which number is the latitude; head the column \"lat, lon\" or \"lon, lat\""),
        };
        return columns[column] is { Role: Role.Pair, Factor: { } factor }
            ? new(position!.Lon * factor, position.Lat * factor)
            : position;
    }

    private static bool IsPlace(string text) => Shapes.IsWkt(text) || Shapes.IsWkb(text) || Halves(text) is not null;

    private static Position? InOrder(string lat, string lon) =>
        Coordinate.Latitude.DegreesOf(lat) is { } north && Coordinate.Longitude.DegreesOf(lon) is { } east ? new(east, north) : null;

    /// <summary>Null unless the text parts into two angles in just one way, at the clearest kind of separator that it has.</summary>
    private static string[]? Halves(string cell)
    {
        var text = cell.Trim('(', ')', '[', ']', ' ');
        foreach (var separator in text.Length > LongestPair ? [] : (Regex[])[ClearSeparator(), AnySeparator()])
        {
            var ways = separator.Matches(text)
                .Select(match => new[] { text[..match.Index], text[(match.Index + match.Length)..] })
                .Where(halves => (InOrder(halves[0], halves[1]) ?? InOrder(halves[1], halves[0])) is not null)
                .ToList();
            if (ways.Count > 0)
            {
                return ways is [var only] ? only : null;
            }
        }

        return null;
    }

    [GeneratedRegex(@"\s*[;/|]\s*|\s*,\s+")]
    private static partial Regex ClearSeparator();

    [GeneratedRegex(@"\s*,|\s+|(?<=[0-9°'""′″][NS])(?=[0-9])")]
    private static partial Regex AnySeparator();

    /// <summary>A number past 90 can only be a longitude, and tells the order of the whole column.</summary>
    private bool? OrderByRange()
    {
        bool PassesAPole(int half) => columns.ValuesOf(column).Any(text => Halves(text) is { } halves
            && double.TryParse(halves[half].Replace(',', '.'), CultureInfo.InvariantCulture, out var degrees) && Math.Abs(degrees) > 90);
        var (first, second) = (PassesAPole(0), PassesAPole(1));
        return first == second ? null : second;
    }
}
