namespace Orbitflow.Input;

/// <summary>CCSDS Orbit Mean-Elements Messages, in each encoding that CelesTrak and Space-Track serve.</summary>
internal static class OmmFile
{
    public const string NumberKeyword = "NORAD_CAT_ID";

    public static List<OrbitRecord> FromJson(InputFile file, Tally tally)
    {
        var records = JsonTree.ParseSequence(file, new Dictionary<string, Tally> { [JsonScout.RootList] = tally })
            .SelectMany(root => root.Kind == NodeKind.List ? root.Children : [root])
            .ToList();
        if (!records.Any(record => record.Children.Any(field => IsMeanMotion(field.Name))))
        {
            return [];
        }

        return [.. records.Where(record => Fields.Of(file.Reading, record) is not null).Select(record => Record(file.Reading, record))];
    }

    /// <summary>Null if the file is no table with OMM keywords for a header.</summary>
    public static List<OrbitRecord>? FromTable(InputFile file, Tally tally)
    {
        if (Table.Find(file, header => header.Length > 1 && header.Any(IsMeanMotion)) is not { } table)
        {
            return null;
        }

        var names = Array.ConvertAll(table.Header, name => name.Length == 0 ? null : Keyword(name));
        var (number, motion) = (Array.IndexOf(names, NumberKeyword), Array.IndexOf(names, "MEAN_MOTION"));
        int[] used = [.. Enumerable.Range(0, names.Length).Where(column => names[column] is not null)];
        var rows = table.ReadRows(row => row[motion].Any(char.IsAsciiDigit), row => tally.Add(row[number]));
        table.KeepWhole(rows, used);
        var numbers = new NumberStyle(file.Reading, rows.Select(row => row[motion]));
        return [.. rows.Select(row => Record(file.Reading, row.ToRecord(names, (name, cell) =>
            OmmKeywords.Numeric.Contains(name) ? numbers.Plain(cell, mayGroup: false)
            : name is "REV_AT_EPOCH" or "EPOCH_MICROSECONDS" ? numbers.Plain(cell, mayGroup: true)
            : cell)))];
    }

    public static List<OrbitRecord> FromKeywords(Reading reading, IEnumerable<Keyword> keywords, Tally tally)
    {
        var (records, names) = (new List<Node>(), new HashSet<string>());
        foreach (var keyword in keywords)
        {
            if (keyword.Name is null)
            {
                reading.Report(keyword.Place.Problem("must be KEYWORD = value", keyword.Value));
                continue;
            }

            // Without a version line to part them, a record ends where one of its keywords comes again.
            var comesAgain = keyword.Name is "OBJECT_NAME" or "OBJECT_ID" or "EPOCH" or NumberKeyword && names.Contains(keyword.Name);
            if (records.Count == 0 || keyword.StartsMessage || comesAgain)
            {
                records.Add(Node.Object(keyword.Place));
                names.Clear();
            }

            if (keyword.Name == NumberKeyword)
            {
                tally.Add(keyword.Value);
            }

            var isNumber = OmmKeywords.Numeric.Contains(keyword.Name);
            if (names.Add(keyword.Name) || isNumber)
            {
                records[^1].Add(keyword.Name, Node.Scalar(keyword.Place, isNumber ? keyword.Value.Split('[')[0] : keyword.Value));
            }
        }

        return records.Any(record => record["EPOCH"] is not null) ? [.. records.Select(record => Record(reading, record))] : [];
    }

    private static string Keyword(string header) => header.Trim().Replace(' ', '_').ToUpperInvariant();

    private static bool IsMeanMotion(string? name) => name is not null && Keyword(name) == "MEAN_MOTION";

    private static OrbitRecord Record(Reading reading, Node record)
    {
        string? Value(string name) =>
            record.Children.FirstOrDefault(field => Keyword(field.Name!) == name)?.Text?.Trim() is { Length: > 0 } text ? text : null;
        var (number, name, designator) = (Value(NumberKeyword), Value("OBJECT_NAME"), Value("OBJECT_ID") ?? Value("INTLDES"));
        if (number is null)
        {
            reading.Report(record, "\"NORAD_CAT_ID\" is required, as it is the satellite's id");
        }

        return new(CatalogueNumber.InDecimal(number) ?? number ?? "0", name, designator, satellite =>
            satellite with { Omm = OmmKeywords.Read(reading, record) });
    }
}
