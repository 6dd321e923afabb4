namespace Orbitflow.Input;

/// <summary>
/// Turns a file's columns into the fields of sites. A column that qualifies one that is read is understood, or stops the reading.
/// Any other is ignored with a warning.
/// </summary>
internal sealed class SiteColumns
{
    private const int MostIgnoredListed = 8;

    private readonly Reading reading;
    private readonly ColumnSet columns;
    private readonly PlaceColumns? place;
    private readonly int? outlineColumn;
    private readonly NamedColumns named;
    private readonly List<TimeColumns> times;
    private readonly List<MeasureColumn> measures = [];
    private readonly List<(string Field, int Column)> plain = [];
    private bool hasWarnedOfCentre;

    /// <param name="reading">Takes the problems.</param>
    /// <param name="columns">None of them taken yet.</param>
    /// <param name="kind">Of the sites.</param>
    /// <param name="needsPlace">False if each site has a geometry, which holds whatever its columns repeat.</param>
    public SiteColumns(Reading reading, ColumnSet columns, SiteKind kind, bool needsPlace)
    {
        this.reading = reading;
        this.columns = columns;
        named = new(reading, columns, kind);
        outlineColumn = needsPlace && kind == SiteKind.Target ? OutlineColumnIn(columns) : null;
        if (needsPlace && BoxColumns.In(columns.Headers) is [_, ..] box)
        {
            if (!BoxColumns.HasCentre(columns.Headers, box))
            {
                throw BoxColumns.Refusal(columns.Place, box);
            }

            // Left free, lat_min would pass for the minutes of lat.
            box.ForEach(header => columns.Take(Array.IndexOf(columns.Headers, header)));
            reading.Warn(columns.Place, $"ignored the box in {Place.Printable(string.Join(", ", box))}; other columns give each place");
        }

        place = needsPlace ? PlaceColumns.Take(columns) : null;
        columns.Take(outlineColumn);
        times = TimeColumns.Take(columns);
        foreach (var field in kind.RecordFields.Except(["lat", "lon", "start", "end"]))
        {
            if (Synonyms.UnitsOf(field) is { } units)
            {
                measures.AddRange(MeasureColumn.Take(columns, field, units) is { } measure ? [measure] : []);
            }
            else if (columns.TakeMain(field, columns.Claims(field, Role.Value).FirstOrDefault()) is { } column)
            {
                plain.Add((field, column));
            }
        }

        MeasureColumn.ShareOutUnits(columns, measures);
        StrayQualifiers.Refuse(columns, place, times, measures);
        QualifyingNotes.Refuse(columns.Notes, times, measures, readsAxes: place?.LacksHemispheres == true);
        WarnOfDoubts(kind, needsPlace);
    }

    /// <summary>How the file writes numbers. Null means plainly, as JSON does.</summary>
    public NumberStyle? Numbers { get; set; }

    public IEnumerable<string> SmallNumbers => place?.Numbers ?? [];

    /// <summary>Fills the record, and says whether it could. A cell that cannot be understood is reported.</summary>
    public bool TryFill(Node record, Cells cells)
    {
        var isFilled = false;
        reading.Attempt(() =>
        {
            if (!Features.HasPlace(record))
            {
                AddPlace(record, cells);
            }

            named.AddTo(record, cells, Numbers);
            plain.ForEach(each => record.SetIfAny(each.Field, cells.NodeAt(each.Column) is { } cell ? Convert(each.Field, cell) : null));
            times.ForEach(time => record.SetIfAny(time.Field, time.Read(cells)));
            measures.ForEach(measure => record.SetIfAny(measure.Field, measure.Read(cells, Numbers)));
            isFilled = true;
        });
        return isFilled;
    }

    /// <summary>To be called once every record is filled.</summary>
    public void WarnOfBareEnds()
    {
        if (times.Select(time => time.FirstBareEnd).LastOrDefault() is { } first)
        {
            var meaning = columns.IsTable
                ? "runs through that whole day; give a time to end sooner"
                : "is the start of that day, as in a mission; give a time to end later";
            reading.Warn(first, $"an end that is a date alone, as here, {meaning}");
        }
    }

    private static int? OutlineColumnIn(ColumnSet columns) => Enumerable.Range(0, columns.Headers.Length).Cast<int?>()
        .Where(column => Headings.NamesAPlace(columns.Headers[column!.Value]))
        .FirstOrDefault(column => columns.Records.Any(cells => Shapes.IsOutline(cells.NodeAt(column!.Value))));

    /// <summary>A row that has a latitude and a longitude is a point, whatever else it holds.</summary>
    private void AddPlace(Node record, Cells cells)
    {
        if (outlineColumn is { } column && cells.NodeAt(column) is { } cell && Shapes.IsOutline(cell))
        {
            if (place?.HasAxesIn(cells) != true)
            {
                place?.RequireWgs84(cells);
                record.Add("area", Shapes.OutlineOf(cell, reading.Limits, message => columns.Refusal(cells, column, message)));
                return;
            }

            if (!hasWarnedOfCentre)
            {
                hasWarnedOfCentre = true;
                reading.Warn(
                    cell.Place,
                    "a row with both an outline and a latitude and longitude, as here, is read as a point; "
                        + "to order the area, leave out the latitude and longitude");
            }
        }

        place?.AddTo(record, cells, Numbers);
    }

    private static Node SplitList(Node cell)
    {
        var list = Node.List(cell.Place);
        foreach (var item in cell.Text!.Split([',', ';', '|', '\n'], StringSplitOptions.TrimEntries).Where(item => item.Length > 0))
        {
            list.Add(null, Node.Scalar(cell.Place, item));
        }

        return list;
    }

    private Node Convert(string field, Node cell) => (field, cell.Text) switch
    {
        (_, null) or ("id" or "name", _) => cell,
        ("satellites" or "horizonMask" or "outages", ['[', ..]) =>
            JsonTree.FromCell(cell.Text!, cell.Place with { Field = field }, reading.Limits),
        ("satellites", _) => SplitList(cell),
        _ => Numbers?.Plain(cell, mayGroup: true, field) ?? cell,
    };

    private void WarnOfDoubts(SiteKind kind, bool needsPlace)
    {
        if (plain.Exists(each => Synonyms.Key(columns.Headers[each.Column]).EndsWith("priority", StringComparison.Ordinal)))
        {
            reading.Warn(
                columns.Place, "read \"priority\" as the score, where higher is better; if 1 is the most urgent, add a \"score\" column");
        }

        bool RepeatsGeometry(int column) => !needsPlace && columns[column] is { Field: "lat" or "lon", Role: Role.Value };
        var ignored = columns.Headers
            .Where((header, column) => columns.IsFree(column) && header.Length > 0 && !RepeatsGeometry(column))
            .ToList();
        if (ignored.Count == 0)
        {
            return;
        }

        var unset = kind.RecordFields.Except(columns.Taken.Select(column => columns[column]?.Field)).OfType<string>().ToArray();
        string Hint(string header) => Synonyms.Key(header) is "elevation" or "elev"
            ? " (call it altitudeMeters or minElevationDeg, whichever it is)"
            : Names.Nearest(header, unset) is { } near ? $" (did you mean \"{near}\"?)" : "";
        var listed = ignored.Take(MostIgnoredListed).Select(header => $"\"{Place.Printable(header)}\"{Hint(header)}");
        var more = ignored.Count > MostIgnoredListed ? $" and {ignored.Count - MostIgnoredListed} more" : "";
        reading.Warn(columns.Place, $"ignored {string.Join(", ", listed)}{more}");
    }
}
