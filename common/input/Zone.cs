using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Orbitflow.Input;

/// <summary>A time zone: an offset, an abbreviation that has one meaning, or a name from the tz database.</summary>
internal sealed partial class Zone
{
    public const string NoSuchMoment = "comes twice or never in its zone, as the clocks change then; give it an offset, like +02:00";

    private static readonly Dictionary<string, double> HoursAhead = new (double Hours, string Names)[]
    {
        (-10, "HST"), (-9, "AKST"), (-8, "AKDT"), (-7, "MST PDT"), (-6, "MDT"), (-5, "EST COT PET"), (-4, "EDT"), (-3, "ART BRT"),
        (0, "Z UT UTC UTCG GMT ZULU WET"), (1, "CET MEZ WAT WEST"), (2, "CEST MESZ EET CAT SAST"), (3, "EEST EAT MSK TRT"),
        (5, "PKT"), (5.75, "NPT"), (7, "ICT WIB"), (8, "AWST HKT MYT PHT SGT WITA"), (9, "JST KST WIT"), (9.5, "ACST"),
        (10, "AEST"), (10.5, "ACDT"), (11, "AEDT"), (12, "NZST"), (13, "NZDT"),
    }.SelectMany(row => row.Names.Split(' '), (row, name) => (name, row.Hours)).ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The names in full that calendars and mail programs write.</summary>
    private static readonly Dictionary<string, string> Abbreviations = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Coordinated Universal Time"] = "UTC",
        ["Greenwich Mean Time"] = "GMT",
        ["Western European Summer Time"] = "WEST",
        ["British Summer Time"] = "+01",
        ["Central European Summer Time"] = "CEST",
        ["Eastern European Summer Time"] = "EEST",
        ["India Standard Time"] = "+05:30",
        ["China Standard Time"] = "+08",
        ["Japan Standard Time"] = "JST",
        ["Eastern Daylight Time"] = "EDT",
        ["Central Daylight Time"] = "-05",
        ["Mountain Daylight Time"] = "MDT",
        ["Pacific Daylight Time"] = "PDT",
    };

    /// <summary>These are also words, or the codes of countries.</summary>
    private static readonly string[] Homographs = ["ART", "CAT", "COT", "EAT", "EST", "PET", "WEST", "WET", "WIT", "ICT", "WAT"];

    /// <summary>Each is in use for two or more offsets: PST in California and in the Philippines, for one.</summary>
    private static readonly string[] Ambiguous =
        ["ADT", "AMT", "AST", "BST", "CDT", "CST", "CT", "ET", "GST", "IST", "MT", "PST", "PT", "SST"];

    private static readonly Lazy<HashSet<string>> TzdbIds =
        new(() => new(DateTimeZoneProviders.Tzdb.Ids, StringComparer.OrdinalIgnoreCase));

    private readonly TimeSpan offset;
    private readonly DateTimeZone? rules;

    private Zone(TimeSpan offset, DateTimeZone? rules = null)
    {
        this.offset = offset;
        this.rules = rules;
    }

    public static Zone Utc { get; } = new(TimeSpan.Zero);

    /// <summary>Its offset changes through the year.</summary>
    public bool HasRules => rules is not null;

    /// <summary>Null if the text is no zone, or could be several. An offset outranks a name in brackets after it.</summary>
    public static Zone? Named(string text)
    {
        var name = text is ['(', .. var inner, ')'] ? inner : text;
        name = Abbreviations.GetValueOrDefault(name, name);
        if (HoursAhead.TryGetValue(name, out var hours))
        {
            return hours == 0 ? Utc : new(TimeSpan.FromHours(hours));
        }

        if (Offset().Match(name) is { Success: true, Groups: var parts })
        {
            var whole = int.Parse(parts["hours"].ValueSpan, CultureInfo.InvariantCulture);
            var minutes = parts["minutes"].Success ? int.Parse(parts["minutes"].ValueSpan, CultureInfo.InvariantCulture) : 0;
            return whole > 14 || minutes > 59 ? null : new(new TimeSpan(whole, minutes, 0) * (parts["sign"].Value == "+" ? 1 : -1));
        }

        return name.Contains('/', StringComparison.Ordinal) && TzdbIds.Value.TryGetValue(name.Replace(' ', '_'), out var id)
            ? new(default, DateTimeZoneProviders.Tzdb[id])
            : null;
    }

    /// <summary>Whether the text names a zone other than UTC, and could mean nothing else under any header.</summary>
    public static bool IsNothingElse(string text) => (Named(text) ?? Utc) != Utc
        && (char.IsLetter(text[0]) || text.Contains(':', StringComparison.Ordinal))
        && !Homographs.Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>A cell that holds nothing else may also give plain hours, such as 2 or 5.5.</summary>
    public static Zone? InCell(string text) => Scalars.TryNumber(text.Replace(',', '.'), out var hours) && Math.Abs(hours) <= 14
        ? hours == 0 ? Utc : double.IsInteger(hours * 4) ? new(TimeSpan.FromHours(hours)) : null
        : Named(text);

    public static bool IsAmbiguous(string text) => Ambiguous.Contains(text.Trim('(', ')'), StringComparer.OrdinalIgnoreCase);

    public static string WhyNot(string text) =>
        $"is {(IsAmbiguous(text) ? "an ambiguous" : "no known")} time zone; give an offset or a name, like +02:00 or Europe/Oslo";

    /// <summary>Null if the clock never shows this time, or shows it twice.</summary>
    public DateTimeOffset? MomentOf(DateTime clock)
    {
        var ahead = rules is null ? offset
            : clock.Year is > 1 and < 9999 && rules.MapLocal(LocalDateTime.FromDateTime(clock)) is { Count: 1 } mapping
                ? mapping.EarlyInterval.WallOffset.ToTimeSpan()
                : (TimeSpan?)null;
        return clock.Ticks - ahead?.Ticks is >= 0 and var ticks && ticks <= DateTime.MaxValue.Ticks ? new(ticks, TimeSpan.Zero) : null;
    }

    [GeneratedRegex(
        @"^((Z|UTC|GMT) ?)?(?<sign>[-+−]) ?(?<hours>[0-9]{1,2})(:?(?<minutes>[0-9]{2}))?( ?\[.*\]| \(.*\)| [A-Z]{3,4})?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Offset();
}
