using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>An activity that a satellite or its station was given, and what comes of it. A flight record stores these.</summary>
/// <param name="Activity">As it was commanded.</param>
/// <param name="Site">Its target, station or task, as that then was. Null if the mission that it came with lacked it.</param>
internal sealed record Command(Activity Activity, Site? Site)
{
    public Fate Fate { get; init; } = new Fate.Flown(Activity.End, Activity.Megabytes);

    /// <summary>The edition of the rules that it was planned under. Newer rules do not undo it once it is flown.</summary>
    public int Rules { get; init; } = Schedule.CurrentRules;

    public UploadSpan Uploads { get; init; }

    /// <inheritdoc cref="CommandedActivity.AttendedUntil"/>
    public DateTimeOffset? AttendedUntil { get; init; }

    /// <inheritdoc cref="CommandedActivity.Seen"/>
    public EarlierImage? Seen { get; init; }

    public string Id => Activity.Id;

    public DateTimeOffset Start => Activity.Start;

    public bool IsCall => Activity.Call == true;

    public bool IsFlown => Fate is Fate.Flown;

    public bool IsOnBoard => !IsCall && Fate is not Fate.NotOnBoard;

    /// <summary>Whether the satellite made the turn to it, and was told to go no further.</summary>
    public bool IsAbandoned =>
        Fate is Fate.Lost lost && lost.BusyUntil == Start && !(lost.Reason == LossReason.Failed && Activity.End == Start);

    public Activity AsFlown => Fate is Fate.Flown flown
        ? Activity with { End = flown.End, Megabytes = Activity.Type != ActivityType.Downlink ? null : flown.Megabytes }
        : Activity;

    /// <param name="stored">With its site.</param>
    /// <param name="rules">Those of the schedule that holds it, which stand for its own where it states none.</param>
    public static Command From(CommandedActivity stored, int rules) => new(stored.Activity, SiteOf(stored))
    {
        Fate = stored.Loss() switch
        {
            null => new Fate.Flown(stored.CutAt ?? stored.Activity.End, stored.Megabytes ?? stored.Activity.Megabytes)
            {
                Unpaid = stored.WhyUnpaid(),
                BusyUntil = stored.BusyUntil,
            },
            { } reason when !stored.Loss().IsOnBoard() => new Fate.NotOnBoard(reason),
            { } reason => new Fate.Lost(reason) { BusyUntil = stored.BusyUntil },
        },
        Rules = stored.Rules ?? rules,
        Uploads = new(stored.SentIn, stored.RecalledIn),
        AttendedUntil = stored.AttendedUntil ?? (stored.Loss() == LossReason.Unattended ? stored.Activity.Start : null),
        Seen = stored.Seen,
    };

    public CommandedActivity ToStored()
    {
        var flown = Fate as Fate.Flown;
        return new()
        {
            Activity = Activity,
            Target = Site as Target,
            Station = Site as Station,
            Task = (Site as TaskSite)?.Task,
            Rules = Rules == Schedule.CurrentRules ? null : Rules,
            SentIn = Uploads.SentIn,
            RecalledIn = Uploads.RecalledIn,
            Lost = Fate.Loss?.Describe(Activity),
            LossReason = Fate.Loss,
            BusyUntil = Fate.BusyUntil,
            AttendedUntil = AttendedUntil,
            CutAt = flown?.End == Activity.End ? null : flown?.End,
            Megabytes = flown?.Megabytes == Activity.Megabytes ? null : flown?.Megabytes,
            Unpaid = flown?.Unpaid?.Describe(),
            UnpaidReason = flown?.Unpaid,
            Seen = Seen,
        };
    }

    public Command Abandoned(LossReason reason) => this with { Fate = new Fate.Lost(reason) { BusyUntil = Start } };

    /// <summary>The same flown contact, sending so much.</summary>
    public Command Sending(double megabytes) =>
        this with { Fate = (Fate.Flown)Fate with { Megabytes = Math.Max(0, Math.Round(megabytes, 6)) } };

    private static Site? SiteOf(CommandedActivity stored) =>
        stored.Task is { } task ? new TaskSite(task) : (Site?)stored.Target ?? stored.Station;
}

/// <summary>The uploads that hold a command. Each upload is a version of the satellite's timeline, and 0 is the first plan.</summary>
/// <param name="SentIn">The first that holds it. Null means the first plan.</param>
/// <param name="RecalledIn">The first that no longer does.</param>
internal readonly record struct UploadSpan(int? SentIn, int? RecalledIn)
{
    /// <summary>Why a satellite with that version lacks the command. Null if it has it.</summary>
    public LossReason? AbsenceFrom(int version) =>
        SentIn > version ? LossReason.NeverSent : RecalledIn <= version ? LossReason.Recalled : null;
}
