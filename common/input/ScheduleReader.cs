using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>Reads a schedule, whichever solver wrote it. Fields that it does not know are ignored.</summary>
public static class ScheduleReader
{
    /// <exception cref="InputException">The file is no schedule, or lacks something that a schedule needs.</exception>
    public static Schedule ReadFile(string path, InputLimits? limits = null)
    {
        var reading = new Reading(limits);
        return reading.Finish(() => Fields.Of(reading, Document.Parse(InputFile.Open(path, reading))) is { } fields ? Read(fields) : null);
    }

    internal static Activity ReadActivity(Fields fields)
    {
        var type = fields.Choice<ActivityType>("type", required: true);
        var downlink = type == ActivityType.Downlink;
        return new()
        {
            Id = fields.RequiredText("id"),
            Type = type ?? default,
            Satellite = fields.RequiredText("satellite"),
            Target = type == ActivityType.Image ? fields.RequiredText("target") : null,
            Station = downlink ? fields.RequiredText("station") : null,
            Task = type == ActivityType.Task ? fields.RequiredText("task") : null,
            Mode = type == ActivityType.Image ? fields.Text("mode") : null,
            Antenna = downlink ? (int)fields.RequiredNumber("antenna", Bounds.AnyWhole) : null,
            Start = fields.RequiredTime("start"),
            End = fields.RequiredTime("end"),
            RollDeg = downlink ? null : fields.Number("rollDeg", Bounds.Angle),
            Megabytes = downlink ? fields.RequiredNumber("megabytes", Bounds.Any) : null,
            Call = downlink ? fields.Flag("call") : null,
            Files = downlink ? OptionalList(fields, "files", ReadFile) : null,
            UnderWaySince = fields.Time("underWaySince"),
            DeliveredAt = fields.Time("deliveredAt"),
        };
    }

    /// <summary>The activity in a field that must have one.</summary>
    internal static Activity ReadActivity(Fields owner, string name) =>
        owner.Require(name) is not null && owner.Object(name, known: null) is { } fields ? ReadActivity(fields) : null!;

    /// <summary>Unlike a planned image, a reported one may state its size.</summary>
    internal static Activity ReadReported(Fields fields) =>
        ReadActivity(fields) with { Megabytes = fields.Number("megabytes", Bounds.NotNegative) };

    private static DownlinkFile ReadFile(Fields fields) =>
        new(fields.Text("image"), fields.RequiredNumber("megabytes", Bounds.NotNegative)) { NotBefore = fields.Time("notBefore") };

    private static BookingEntry ReadBooking(Fields fields) => new()
    {
        Id = fields.RequiredText("id"),
        Station = fields.RequiredText("station"),
        Satellite = fields.RequiredText("satellite"),
        Antenna = (int)(fields.Number("antenna", Bounds.AnyWhole) ?? 1),
        Start = fields.RequiredTime("start"),
        End = fields.RequiredTime("end"),
        State = fields.Choice<BookingState>("state", required: true) ?? default,
        Reference = fields.Text("reference"),
        Cost = fields.Number("cost", Bounds.Any) ?? 0,
    };

    private static UplinkContact ReadUplink(Fields fields) =>
        new(fields.RequiredText("satellite"), fields.Text("contact"), fields.Time("heardAt")) { UpToDate = fields.Flag("upToDate") };

    private static IReadOnlyList<T>? OptionalList<T>(Fields fields, string name, Func<Fields, T> read) =>
        fields[name] is null ? null : fields.Objects(name, known: null, read);

    private static SuspendedPin ReadSuspendedPin(Fields fields)
    {
        var pin = fields.Require("pin") is null ? null : fields.Object("pin", known: null);
        var rule = new ActivityRule
        {
            Target = pin?.Text("target"),
            Station = pin?.Text("station"),
            Task = pin?.Text("task"),
            Satellite = pin?.Text("satellite"),
            Start = pin?.Time("start"),
            End = pin?.Time("end"),
        };
        return new(rule, fields.Text("reason") ?? "");
    }

    private static Schedule Read(Fields fields) => new()
    {
        Rules = (int?)fields.Number("rules", Bounds.Count),
        Format = (int)(fields.Number("format", Bounds.FormatVersion) ?? 1),
        Mission = fields.RequiredText("mission"),
        Revision = (int)(fields.Number("revision", Bounds.Count) ?? 1),
        Objective = fields.RequiredNumber("objective", Bounds.Any),
        Bound = fields.Number("bound", Bounds.Any),
        StoppedBy = fields.Choice<StopReason>("stoppedBy") ?? default,
        BoundWithoutIdleSweeps = fields.Number("boundWithoutIdleSweeps", Bounds.Any),
        Stalled = fields.Flag("stalled"),
        Cost = fields.Number("cost", Bounds.Any),
        Bookings = OptionalList(fields, "bookings", ReadBooking),
        Coverage = OptionalList(fields, "coverage", area =>
            new AreaCoverage(area.RequiredText("target"), area.RequiredNumber("share", Bounds.NotNegative), area.Time("periodStart"))),
        FrozenUntil = fields.Time("frozenUntil"),
        Activities = fields.Require("activities") is null ? [] : fields.Objects("activities", known: null, ReadActivity),
        FrozenLosses = fields.Objects("frozenLosses", known: null, loss => new FrozenLoss(
            ReadActivity(loss, "activity"),
            loss.Choice<LossOutcome>("outcome", required: true) ?? default,
            loss.Text("reason") ?? "")),
        Unscheduled = fields.Objects("unscheduled", known: null, left =>
            new UnscheduledTarget(left.RequiredText("target"), left.Text("reason") ?? "", left.Text("detail") ?? "")
            {
                ChanceAt = left.Time("chanceAt"),
            }),
        Warnings = [.. fields.Items("warnings").Select(warning => warning.Text ?? "")],
        CarriedOver = OptionalList(fields, "carriedOver", ReadActivity),
        Uplinks = OptionalList(fields, "uplinks", ReadUplink),
        SuspendedPins = OptionalList(fields, "suspendedPins", ReadSuspendedPin),
        SuspendedTasks = OptionalList(fields, "suspendedTasks", task => new SuspendedTask(
            task.RequiredText("task"), task.RequiredText("satellite"), task.Text("reason") ?? "", task.Time("periodStart"))),
        Guarantees = OptionalList(fields, "guarantees", each => new Guarantee(
            each.RequiredText("target"), each.Choice<GuaranteeState>("state", required: true) ?? default, each.Time("periodStart"))),
        Record = fields.Object("record", known: null) is { } record ? RecordEntry.Read(record) : null,
    };
}
