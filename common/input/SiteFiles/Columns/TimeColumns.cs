using System.Globalization;
using System.Text.RegularExpressions;

namespace Orbitflow.Input;

/// <summary>A start or an end, from a date, a time of day and a zone that may each have a column.</summary>
internal sealed partial class TimeColumns
{
    private const string UtcFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'";

    private readonly ColumnSet columns;
    private int? dateColumn, clockColumn, zoneColumn;

    private TimeColumns(ColumnSet columns, string field)
    {
        this.columns = columns;
        Field = field;
    }

    public string Field { get; }

    /// <summary>The first end that was a date alone, if there has been one.</summary>
    public Place? FirstBareEnd { get; private set; }

    /// <summary>Whether it is taken for UTC only because nothing that was understood says otherwise.</summary>
    public bool LacksZone => zoneColumn is null && ZoneOfHeader is null
        && !columns.ValuesOf(clockColumn ?? dateColumn).All(NamesAZone);

    /// <summary>Whether its zone is given only as an offset, which summer time may or may not be part of.</summary>
    public bool HasOffsetColumn => columns.ValuesOf(zoneColumn).Any(text => Scalars.TryNumber(text, out _) || text is ['+' or '-', ..]);

    public int? LastColumn => clockColumn ?? dateColumn;

    /// <summary>The column of its dates, if they come with no time of day.</summary>
    public int? BareDateColumn => clockColumn is null && TimeText.Stated(columns.FirstValueOf(dateColumn)) is { IsDateAlone: true }
        ? dateColumn
        : null;

    private Zone? ZoneOfHeader => columns[clockColumn]?.Zone ?? columns[dateColumn]?.Zone;

    /// <summary>Those of the start and the end that the file gives.</summary>
    public static List<TimeColumns> Take(ColumnSet columns)
    {
        var (start, end) = (TakeOwn(columns, "start"), TakeOwn(columns, "end"));
        List<TimeColumns> both = [.. new[] { start, end }.Where(time => (time.dateColumn ?? time.clockColumn) is not null)];
        var sharedDate = columns.Claims("", Role.Date).FirstOrDefault();
        var sharedZone = columns.Claims("", Role.Zone).FirstOrDefault(column => IsZone(columns, column));
        foreach (var time in both)
        {
            var isClock = TimeText.IsTimeOfDay(columns.FirstValueOf(time.clockColumn));
            time.dateColumn ??= isClock ? columns.Take(sharedDate ?? (start.clockColumn is null ? null : start.dateColumn)) : null;
            time.zoneColumn ??= time.ZoneOfHeader is null ? columns.Take(sharedZone) : null;
            time.RequireZoneOfLocalTime();
        }

        return both;
    }

    public Node? Read(Cells cells)
    {
        var (date, clock) = (cells.TextAt(dateColumn), cells.TextAt(clockColumn));
        if ((clock is null ? dateColumn : clockColumn) is not { } source || (date ?? clock) is null)
        {
            return dateColumn is { } column ? cells.NodeAt(column) : null;
        }

        if (clock is null && columns[dateColumn]!.Field != Field && columns[dateColumn]!.Field.Length > 0)
        {
            // The date is the start's, which says nothing of an end by itself.
            return null;
        }

        var stated = date is not null && clock is not null && TimeText.Stated(clock) is null
            ? Join(cells, date, clock)
            : TimeText.Stated(clock ?? date) ?? throw columns.Refusal(cells, source, TimeText.WhyNot((clock ?? date)!));
        var local = stated.Clock;
        if (stated.IsDateAlone && Field == "end" && local.Year < DateTime.MaxValue.Year)
        {
            local = columns.IsTable ? local.AddDays(1) : local;
            FirstBareEnd ??= cells.PlaceOf(source);
        }

        var moment = (stated.Zone ?? ZoneOf(cells, source)).MomentOf(local) ?? throw columns.Refusal(cells, source, Zone.NoSuchMoment);
        return Node.Scalar(cells.PlaceOf(source), moment.UtcDateTime.ToString(UtcFormat, CultureInfo.InvariantCulture));
    }

    private static TimeColumns TakeOwn(ColumnSet columns, string field)
    {
        bool IsMoment(int? column) => TimeText.Stated(columns.FirstValueOf(column)) is not null;
        bool IsDate(int? column) => TimeText.LooksLikeADate(columns.FirstValueOf(column) ?? "");
        bool IsClock(int? column) => TimeText.IsTimeOfDay(columns.FirstValueOf(column));
        var claims = columns.Claims(field, Role.Value, Role.Date, Role.TimeOfDay)
            .Where(column => columns[column] is not { IsDoubtful: true } || IsDate(column) || IsClock(column))
            .OrderBy(column => columns[column]!.IsLocal)
            .ToList();
        var clock = claims.Find(column => IsClock(column) || (columns[column]!.Role == Role.TimeOfDay && !IsMoment(column)));
        var date = claims.Find(column => column != clock);

        // "Start date" may be followed by a "Start time" that holds the date again.
        clock ??= claims.Find(column => column != date && columns[column]!.Role == Role.TimeOfDay && columns[date]!.Role == Role.Date);
        var time = new TimeColumns(columns, field);
        columns.TakeMain(field, date ?? clock);
        time.dateColumn = date;
        time.clockColumn = columns.Take(clock ?? columns.Beside(date, Role.TimeOfDay));
        var beside = columns.Beside(time.clockColumn ?? date, Role.Zone);
        var isOneOfTwo = columns.Claims("", Role.Zone).Count() > 1;
        time.zoneColumn = (date ?? clock) is null ? null : columns.Take(
            columns.Claims(field, Role.Zone).FirstOrDefault() ?? (isOneOfTwo && IsZone(columns, beside) ? beside : null));
        return time;
    }

    private static bool NamesAZone(string text) =>
        TimeText.Stated(TimeText.IsTimeOfDay(text) ? $"2000-01-01 {text}" : text) is { Zone: not null };

    /// <summary>A column that is headed only "zone" may as well hold a district or a UTM zone.</summary>
    private static bool IsZone(ColumnSet columns, int? column) => columns[column] is { IsDoubtful: false }
        || (columns.FirstValueOf(column) is { } first && (Zone.Named(first) is not null || Zone.IsAmbiguous(first)));

    /// <summary>Operators write 0930 as often as 09:30, and a spreadsheet drops its zero.</summary>
    [GeneratedRegex("^(?<hour>[0-9]{1,2})h?(?<minute>[0-9]{2})(?![0-9:.,])")]
    private static partial Regex ClockWithoutColon();

    private void RequireZoneOfLocalTime()
    {
        if (zoneColumn is null && ZoneOfHeader is null && new[] { clockColumn, dateColumn }.FirstOrDefault(IsLocal) is { } local
            && TimeText.Stated(columns.FirstValueOf(local)) is not { Zone: not null })
        {
            throw columns.Refusal(local, "is in local time, and no column says of which time zone; add one, or give the times in UTC");
        }

        bool IsLocal(int? column) => columns[column] is { IsLocal: true };
    }

    private StatedTime Join(Cells cells, string date, string clock)
    {
        if (TimeText.Stated(date) is not { Clock.TimeOfDay.Ticks: 0 } day)
        {
            var cause = TimeText.Stated(date) is null ? TimeText.WhyNot(date) : "has a time of day, and so does another column";
            throw columns.Refusal(cells, dateColumn!.Value, cause);
        }

        var spelt = ClockWithoutColon().Replace(clock, "${hour}:${minute}");
        var text = FormattableString.Invariant($"{day.Clock:yyyy-MM-dd} {spelt}");
        return TimeText.Stated(text) is { IsDateAlone: false } joined
            ? joined with { Zone = joined.Zone ?? day.Zone }
            : throw columns.Refusal(
                cells, clockColumn!.Value, TimeText.IsTimeOfDay(spelt) ? TimeText.WhyNot(text) : "is no time of day; write it like 09:30");
    }

    private Zone ZoneOf(Cells cells, int source)
    {
        if (ZoneOfHeader is not null || zoneColumn is not { } column)
        {
            return ZoneOfHeader ?? Zone.Utc;
        }

        return cells.TextAt(column) is { } name ? Zone.InCell(name) ?? throw columns.Refusal(cells, column, Zone.WhyNot(name))
            : columns[source]!.IsLocal ? throw columns.Refusal(cells, column, "is empty, and the row has a local time")
            : Zone.Utc;
    }
}
