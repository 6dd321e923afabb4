namespace Orbitflow.Input;

/// <summary>The columns that say where each site is.</summary>
internal sealed class PlaceColumns
{
    private readonly ColumnSet columns;
    private readonly AxisColumns? lat, lon;
    private readonly PairColumn? pair;
    private readonly List<int> datumColumns;

    private PlaceColumns(ColumnSet columns)
    {
        this.columns = columns;
        if (columns.CoordinatePrefixes is [var one, var other, ..])
        {
            throw columns.Place.Refusal(
                $"has coordinates for both \"{one}\" and \"{other}\"; head the site's own lat and lon");
        }

        if (columns.CoordinatePrefixes.Count == 0)
        {
            pair = new(columns);
        }
        else
        {
            lat = new(columns, Coordinate.Latitude);
            lon = new(columns, Coordinate.Longitude);
            ShareOutHemispheres(lat, lon);
        }

        // In German, a column headed "Datum" holds dates.
        var datums = ((string[])["", "lat", "lon"]).SelectMany(field => columns.Claims(field, Role.Datum))
            .Where(column => columns.FirstValueOf(column) is not { } first || !TimeText.LooksLikeADate(first));
        datumColumns = [.. datums.ToList().Select(column => columns.Take(column)!.Value)];
    }

    /// <summary>Numbers that never reach a thousand, and so show the table's decimal mark.</summary>
    public IEnumerable<string> Numbers => pair?.Numbers ?? lat!.NumberColumns.Concat(lon!.NumberColumns).SelectMany(columns.ValuesOf);

    /// <summary>Whether a column of hemispheres would change what is read.</summary>
    public bool LacksHemispheres => lat?.HemisphereColumn is null || lon?.HemisphereColumn is null;

    /// <summary>The columns of degrees that hold only whole numbers, and have no column of minutes.</summary>
    public IEnumerable<int> WholeDegreeColumns => new[] { lat?.WholeDegreeColumn, lon?.WholeDegreeColumn }.OfType<int>();

    /// <summary>Whether some coordinate shows its own hemisphere, by a minus or a letter.</summary>
    public bool HasSigns => Numbers.Any(text => text[0] is '-' or '−' || Hemispheres.IsIn(text));

    public static bool HasAxes(string[] headers) => ColumnSet.SharedPrefixes(Array.ConvertAll(headers, Headings.Of)).Count > 0;

    /// <summary>A header with another delimiter in it is several headers, read under the wrong one.</summary>
    public static bool IsPair(string header) =>
        !header.AsSpan().ContainsAny("\t|;") ? Headings.Of(header)?.Role == Role.Pair || Headings.NamesAPlace(header)
        : Headings.Of(header) is { Role: Role.Pair, Prefix: "" };

    /// <summary>Null if the headers name no place.</summary>
    public static PlaceColumns? Take(ColumnSet columns) =>
        columns.CoordinatePrefixes.Count > 0 || columns.Headers.Any(IsPair) ? new(columns) : null;

    public bool HasAxesIn(Cells cells) =>
        lat?.NumberColumns.Concat(lon!.NumberColumns).Any(column => cells.TextAt(column) is not null) == true;

    public void RequireWgs84(Cells cells)
    {
        foreach (var column in datumColumns)
        {
            if (cells.TextAt(column) is { } datum && !Datums.IsWgs84(datum))
            {
                throw columns.Refusal(cells, column, Datums.OnlyWgs84);
            }
        }
    }

    public void AddTo(Node record, Cells cells, NumberStyle? numbers)
    {
        RequireWgs84(cells);
        pair?.Read(cells)?.AddTo(record);
        record.SetIfAny("lat", lat?.Read(cells, numbers));
        record.SetIfAny("lon", lon?.Read(cells, numbers));
    }

    private void ShareOutHemispheres(AxisColumns north, AxisColumns east)
    {
        // One column may serve both, with cells such as SW.
        var shared = new[] { north.HemisphereColumn, east.HemisphereColumn }.FirstOrDefault(column => columns[column] is { Field: "" });
        var loose = columns.Claims("", Role.Hemisphere).ToList();
        int? LooseFor(Coordinate axis) =>
            loose.Find(column => Hemispheres.SignIn(columns.FirstValueOf(column) ?? "", axis) is not 0) ?? shared;
        var (unnamedNorth, unnamedEast) = (north.UnnamedHemispheres, east.UnnamedHemispheres);
        var bothHaveOne = (north.HemisphereColumn ?? unnamedNorth) is not null && (east.HemisphereColumn ?? unnamedEast) is not null;

        // One such column alone could be a radio band, or a yes or no, unless it has both letters.
        int? IfSure(int? column) => column is { } index
            && (bothHaveOne || columns.Headers[index].Length == 0 || columns.ValuesOf(index).Distinct().Skip(1).Any())
                ? column
                : null;
        north.HemisphereColumn ??= columns.Take(IfSure(unnamedNorth) ?? LooseFor(Coordinate.Latitude));
        east.HemisphereColumn ??= columns.Take(IfSure(unnamedEast) ?? LooseFor(Coordinate.Longitude));
    }
}
