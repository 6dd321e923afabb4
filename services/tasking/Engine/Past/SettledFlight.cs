using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// Replays a satellite's settled activities as the check of the plan will, and gives the solver the state that they leave.
/// </summary>
internal sealed class SettledFlight
{
    private readonly Mission mission;
    private readonly Satellite satellite;
    private readonly UplinkNeed uplinkNeed;
    private readonly SatelliteRecord record;
    private readonly DateTimeOffset clock;

    /// <summary>Of the last activity that turned the body.</summary>
    private readonly DateTimeOffset lastEnd;

    /// <summary>The moment that memory is known up to. A steered antenna may go on sending after it.</summary>
    private readonly DateTimeOffset knownUntil;

    private readonly SatelliteFlight flight;

    /// <param name="mission">As it is planned.</param>
    /// <param name="satellite">As that mission has it.</param>
    /// <param name="past">Its past.</param>
    /// <param name="settled">Its settled commands in the horizon.</param>
    /// <param name="clock">The mission's.</param>
    public SettledFlight(
        Mission mission, Satellite satellite, SatellitePast past, IReadOnlyList<CommandedActivity> settled, DateTimeOffset clock)
    {
        this.mission = mission;
        this.satellite = satellite;
        this.clock = clock;
        uplinkNeed = past.UplinkNeed;
        record = past.Record with { Commands = settled };
        lastEnd = settled.Where(command => command.Target is not null || !IsSteered).Select(command => command.AsFlown().End)
            .DefaultIfEmpty(mission.Horizon.Start).Max();
        knownUntil = IsSteered ? Moments.Later(lastEnd, Moments.Earlier(record.SettledUntil, mission.Horizon.End)) : lastEnd;

        // Later telemetry is the solver's to apply, since a frozen activity may come before it.
        var known = satellite with { Power = null, Reports = [.. satellite.Reports.Where(report => report.Time <= knownUntil)] };
        flight = Replay(known, record);
        if (settled.Any(IsUnderWay))
        {
            flight = Replay(known, record with { Commands = [.. settled.Select(each => IsUnderWay(each) ? SoFar(each) : each)] });
        }
    }

    private bool IsSteered => satellite.SteeredAntenna == true;

    private Horizon Horizon => mission.Horizon;

    public static List<OrderProgress> ProgressOf(IEnumerable<SettledFlight> fleet, Mission mission)
    {
        var orders = mission.Targets.ToDictionary(target => target.Id);
        var images = fleet.SelectMany(each => each.flight.Activities).OrderBy(flown => flown.Activity, StartOrder.Instance);
        return
        [
            .. OrderPeriod.AllOf(images, image => orders.GetValueOrDefault(image.Target!), new(mission.Clouds), mission.Horizon)
                .Select(period => period switch
                {
                    _ when !period.Order.IsSameOrderAs(orders[period.Order.Id]) => new OrderProgress([], period.Earned),
                    StereoPeriod { IsServed: true } => new([new(period.Images[^1].Activity)], period.Earned),
                    StereoPeriod => new(
                        [.. period.Images.Where(view => view.Command!.Unpaid is null).Select(period.Seen)],
                        period.Earned,
                        period.Images.Sum(FlightTotals.ScoreOf)),
                    _ => new([.. period.Images.Select(period.Seen)], period.Earned),
                }),
        ];
    }

    public SettledState State()
    {
        var lastHealthEnd = record.Commands.Where(command => command.Station is not null).Select(Commands.AsFlown)
            .LastOrDefault(contact => (contact.End - contact.Start).TotalSeconds >= satellite.Contact?.Seconds - 1e-6)?.End;
        var owed = flight.Deliveries.OnBoard.Where(stored => stored.DueAt > knownUntil && stored.DueAt <= Horizon.End)
            .Select(stored => new OwedImage(Horizon.SecondsTo(stored.DueAt!.Value), stored.UnsentMegabytes, EarnedBy(stored.Image)))
            .ToList();
        var contacts = record.Commands.Where(each => each.Station is not null && each.AsFlown().End > lastEnd);
        return new()
        {
            LastEndSeconds = Horizon.SecondsTo(lastEnd),
            OpenSeconds = Horizon.SecondsTo(record.SettledUntil),
            Objective = FlightTotals.Of(flight).Objective(mission.Planning),
            MemoryMegabytes = Math.Max(0, flight.Memory.FinalMegabytes),
            Pointing = flight.PointingAt(double.PositiveInfinity) is { } direction ? [direction.X, direction.Y, direction.Z] : null,
            LastHealthEndSeconds = lastHealthEnd is { } end ? Horizon.SecondsTo(Moments.Later(satellite.Contact!.Last, end)) : null,
            Readings = [.. Charges().Concat(satellite.Reports.Where(report => report.Time > knownUntil)).OrderBy(reading => reading.Time)],
            Uplink = uplinkNeed,
            Owed = owed.Count > 0 ? owed : null,
            MemorySeconds = IsSteered ? Horizon.SecondsTo(knownUntil) : null,
            Contacts = IsSteered ? [.. contacts.Select(Ongoing)] : null,
        };
    }

    private SatelliteFlight Replay(Satellite flown, SatelliteRecord commands) =>
        SatelliteFlight.Replay(mission, flown, commands, clock, judgedUntil: knownUntil);

    private bool IsUnderWay(CommandedActivity command) => command.Station is not null && command.AsFlown().End > knownUntil;

    private CommandedActivity SoFar(CommandedActivity contact)
    {
        var seconds = Horizon.SecondsTo(knownUntil);
        var sent = flight.Memory.Changes.Where(change => change.Cause?.Activity.Id == contact.Activity.Id && change.StartSeconds < seconds)
            .Sum(change => change.Cause!.LinkMegabytesPerSec * (Math.Min(seconds, change.EndSeconds) - change.StartSeconds));
        return contact with { CutAt = knownUntil, Megabytes = sent };
    }

    private OngoingContact Ongoing(CommandedActivity command)
    {
        var flown = flight.Activities.First(each => each.Activity.Id == command.Activity.Id);
        return new(command.AsFlown(), flown.SentMegabytes, flown.LinkMegabytesPerSec, flown.Site.Score / flown.Satellite.MemoryMegabytes);
    }

    private double EarnedBy(Activity image) =>
        flight.Activities.FirstOrDefault(flown => flown.Activity.Id == image.Id) is { } flown ? FlightTotals.ScoreOf(flown) : 0;

    /// <summary>The charge when the last activity ends, and again at the last moment that no new slew can reach back to.</summary>
    private IEnumerable<TelemetryReport> Charges()
    {
        if (satellite.Power is null || Replay(satellite, record) is not { Battery: { } battery, SettledSeconds: { } settledSeconds })
        {
            return [];
        }

        return new[] { lastEnd, Horizon.At(settledSeconds) }.Distinct()
            .Select(moment => new TelemetryReport(moment, BatteryWattHours: battery.WattHoursAt(Horizon.SecondsTo(moment))));
    }
}
