using Orbitflow.Contracts;
using Orbitflow.Flight.Rules;

namespace Orbitflow.Flight;

/// <summary>Judges a schedule from the orbits themselves. It shares no logic with the stages that make schedules.</summary>
public static class ScheduleChecker
{
    private static readonly Rule[] AllRules =
    [
        new KnownNamesRule(), new DistinctIdsRule(), new GridRule(), new AllowedTimeRule(), new AllowedSatelliteRule(), new DurationRule(),
        new OrbitRule(), new ElevationRule(), new AzimuthRule(), new HorizonMaskRule(), new LightingRule(), new OffNadirRule(),
        new TrackingRule(), new SlewRule(), new OnceRule(), new LinkRule(), new MemoryRule(), new AntennaRule(), new OutageRule(),
        new BatteryRule(), new PinnedRule(), new ForbiddenRule(), new CancelledRule(), new FailedRule(),
        new SlewAfterOutageRule(), new RecordRule(), new LookSideRule(), new SquintRule(), new PassRule(), new LocalTimeRule(),
        new ResolutionRule(), new SwathRule(), new CloudRule(), new RelayRule(), new SweepRule(), new DutyRule(), new PeriodRule(),
        new StereoRule(), new SweepCountRule(), new DeadlineRule(), new FilesRule(), new CallRule(), new CommandingRule(),
        new BookingRule(), new BudgetRule(), new ZoneRule(), new SunRule(), new SunInTurnRule(), new ModeRule(),
        new ModeChangeRule(), new TaskRule(), new TaskCountRule(), new QuotaRule(), new GuaranteeRule(), new AttemptsRule(),
    ];

    public static CheckResult Check(Mission mission, IReadOnlyList<Activity> activities) => Check(FleetFlight.Replay(mission, activities));

    public static CheckResult Check(FleetFlight fleet)
    {
        var totals = FlightTotals.Of(fleet);
        var missed = fleet.Satellites.SelectMany(HealthContacts.Missed).ToList();
        return new(
            ViolationsOf(fleet),
            totals.Objective(fleet.Mission.Planning),
            missed,
            [
                .. missed.Select(HealthContacts.Describe),
                .. fleet.Satellites.SelectMany(BatteryRule.Warnings),
                .. GuaranteeRule.Warnings(fleet),
                .. fleet.SuspendedPins.Select(Describe),
                .. TaskCountRule.Warnings(fleet),
                .. fleet.Satellites.SelectMany(DeadlineRule.Warnings),
                .. StereoRule.Warnings(fleet),
                .. BudgetRule.Warnings(fleet),
            ],
            totals)
        { Doubt = fleet.Orders.OfType<AreaPeriod>().Sum(area => area.Doubt) };
    }

    /// <summary>Checks the rules, and also what the schedule says of itself: its deliveries, bookings, cost, objective and bound.</summary>
    public static CheckResult Verify(Mission mission, Schedule schedule)
    {
        var fleet = FleetFlight.Of(mission, schedule);
        var result = CheckStored(fleet, schedule);
        List<Violation> violations =
        [
            .. result.Violations,
            .. new DeliveryRule(schedule.CarriedOver ?? []).Check(fleet),
            .. schedule.Bookings is { } entries ? new BookingListRule(entries).Check(fleet) : [],
        ];
        if (schedule.Cost is { } cost && Math.Abs(cost - result.Totals.Cost) > Slack.OfObjective(cost))
        {
            violations.Add(new("cost", $"the schedule states {cost:0.##}, but its contacts and bookings cost {result.Totals.Cost:0.##}"));
        }

        return WithClaims(result with { Violations = violations }, schedule.Objective, schedule.Bound);
    }

    /// <summary>Whether a stored schedule can be flown. It is held to the rules that it was made under, and later ones only warn.</summary>
    public static CheckResult CheckStored(FleetFlight fleet, Schedule schedule)
    {
        var result = ExcusingTheGrid(Check(fleet));
        var newer = result.Violations.ToLookup(violation => schedule.Rules is null && violation.Rule == SlewAfterOutageRule.Name);
        var warnings = newer[true].Select(violation => $"By a rule that is newer than this schedule, {violation.Message}.");
        return result with { Violations = [.. newer[false]], Warnings = [.. result.Warnings, .. warnings] };
    }

    /// <summary>Orbitflow's own plans must keep to the grid. Another's can be flown without, so there it only warns.</summary>
    public static CheckResult ExcusingTheGrid(CheckResult result)
    {
        var offGrid = result.Violations.ToLookup(violation => violation.Rule == GridRule.Name);
        var warning = offGrid[true].Take(1).Select(first =>
            $"Activities off the grid, which no bound covers: {offGrid[true].Count()}. First, {first.Message}.");
        return result with { Violations = [.. offGrid[false]], Warnings = [.. result.Warnings, .. warning] };
    }

    /// <summary>Adds a violation for a stated objective that the activities do not give, and for a bound that they beat.</summary>
    public static CheckResult WithClaims(CheckResult result, double objective, double? bound)
    {
        var violations = result.Violations.ToList();
        var slack = Slack.OfObjective(result.Objective) + result.Doubt;
        if (!(Math.Abs(objective - result.Objective) <= slack))
        {
            violations.Add(new("objective", $"the schedule states {objective:0.####}, but its activities give {result.Objective:0.####}"));
        }

        if (bound < result.Objective - slack)
        {
            violations.Add(new("bound", $"the stated bound {bound:0.####} is below the objective {result.Objective:0.####}"));
        }

        return result with { Violations = violations };
    }

    internal static List<Violation> ViolationsOf(FleetFlight fleet) =>
        [.. SideBySide.Map(AllRules, fleet.Activities.Count, rule => rule.Check(fleet).ToList()).SelectMany(own => own)];

    private static string Describe(SuspendedPin suspended) => $"The pin ({suspended.Pin.Describe()}) is suspended: {suspended.Reason}.";
}
