using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A schedule's <c>record</c>.</summary>
internal static class RecordEntry
{
    public static FlightRecord Read(Fields fields) => new()
    {
        Clock = fields.RequiredTime("clock"),
        Since = fields.RequiredTime("since"),
        Satellites = fields.Objects("satellites", known: null, ReadSatellite),
        Finished = fields.Objects("finished", known: null, ReadCommand),
    };

    private static SatelliteRecord ReadSatellite(Fields fields) => new()
    {
        Satellite = fields.RequiredText("satellite"),
        Opening = Required(fields, "opening", ReadState),
        SettledUntil = fields.RequiredTime("settledUntil"),
        FrozenUntil = fields.Time("frozenUntil"),
        Commands = fields.Objects("commands", known: null, ReadCommand),
        Uploads = fields.Objects("uploads", known: null, ReadUpload),
        Earlier = fields.Objects("earlier", known: null, earlier =>
            new EarlierSatellite(earlier.RequiredTime("until"), Required(earlier, "satellite", ReadEarlierSatellite))),
        SafeModes = SatelliteEntry.ReadSafeModes(fields),
    };

    private static Upload ReadUpload(Fields fields) =>
        new((int)fields.RequiredNumber("number", Bounds.Count), fields.RequiredTime("from"), fields.Text("contact"))
        {
            HeardAt = fields.Time("heardAt"),
            Call = fields.Flag("call"),
        };

    private static SatelliteState ReadState(Fields fields) => new()
    {
        At = fields.RequiredTime("at"),
        MemoryMegabytes = fields.Number("memoryMegabytes", Bounds.NotNegative) ?? 0,
        OnBoard = SatelliteEntry.ReadOnBoard(fields),
        BatteryWattHours = fields.Number("batteryWattHours", Bounds.Any),
        Pointing = SatelliteEntry.ReadPointing(fields, "pointing"),
        ReadyAt = fields.Time("readyAt"),
        LastContact = fields.Time("lastContact"),
        RecentImaging = SensorEntry.ReadRecentImaging(fields),
        Attitude = AttitudeEntry.ReadCarried(fields, "attitude"),
        Mode = ModeEntry.ReadCarried(fields, "mode"),
    };

    private static Satellite ReadEarlierSatellite(Fields fields) =>
        OrbitEntry.Read(fields, SatelliteEntry.Read(fields) with { Id = fields.RequiredText("id") });

    private static CommandedActivity ReadCommand(Fields fields) => new()
    {
        Activity = ScheduleReader.ReadActivity(fields, "activity"),
        Target = (Target?)ReadSite(fields, SiteKind.Target),
        Station = (Station?)ReadSite(fields, SiteKind.Station),
        Task = fields.Object("task", known: null) is { } task ? TaskEntry.Read(task, new("satellite") { Incomplete = true }) : null,
        Rules = (int?)fields.Number("rules", Bounds.Count),
        SentIn = (int?)fields.Number("sentIn", Bounds.Count),
        RecalledIn = (int?)fields.Number("recalledIn", Bounds.Count),
        Lost = fields.Text("lost"),
        LossReason = fields.Choice<LossReason>("lossReason"),
        BusyUntil = fields.Time("busyUntil"),
        AttendedUntil = fields.Time("attendedUntil"),
        CutAt = fields.Time("cutAt"),
        Megabytes = fields.Number("megabytes", Bounds.NotNegative),
        Unpaid = fields.Text("unpaid"),
        UnpaidReason = fields.Choice<UnpaidReason>("unpaidReason"),
        Seen = fields.Object("seen", known: null) is { } seen ? OrderEntry.ReadEarlierImage(seen) : null,
    };

    // A site may name satellites that the mission has since lost.
    private static Site? ReadSite(Fields command, SiteKind kind) => command.Object(kind.Name, known: null) is { } fields
        ? new SiteEntry(new("satellite") { Incomplete = true }).Read(fields, kind, fields.RequiredText("id"))
        : null;

    private static T Required<T>(Fields owner, string name, Func<Fields, T> read)
        where T : class => owner.Require(name) is not null && owner.Object(name, known: null) is { } fields ? read(fields) : null!;
}
