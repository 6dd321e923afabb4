using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>The battery rule. The horizon is cut into stretches of steady idle power, at each eclipse edge and telemetry report.</summary>
internal sealed class Battery
{
    /// <summary>
    /// Plans count this much less sun at each eclipse edge, so they hold for a checker that samples the shadow every 10 s.
    /// </summary>
    private const double CautionSeconds = 5;
    private const double ToleranceWattHours = 1e-9;
    private const double SecondsPerHour = 3600;

    private readonly double[] edgesSeconds;
    private readonly double[] netWatts;

    /// <summary>
    /// What the panels fall short by in each stretch while the body is not at rest, and the sum of that before the stretch.
    /// </summary>
    private readonly double[] forgoneWatts, forgoneWattHours;

    /// <summary>What a steered antenna draws in each stretch, whatever the body does.</summary>
    private readonly double[] linkWatts;

    private readonly double?[] reportedWattHours;
    private readonly double[] idleWattHours;
    private readonly double lastReportSeconds;
    private readonly double leastFinalWattHours;

    private Battery(Satellite satellite, Horizon horizon, Interval[] eclipses, double reserveWattHours)
    {
        Power = satellite.Power!;
        var reports = satellite.Reports.Where(report => report.BatteryWattHours is not null)
            .Select(report => (Seconds: Math.Max(0, horizon.SecondsTo(report.Time)), report.BatteryWattHours)).ToList();
        var holes = Propagators.HolesIn(satellite, horizon);
        edgesSeconds =
        [
            .. eclipses.SelectMany(eclipse => new[] { eclipse.StartSeconds, eclipse.EndSeconds })
                .Concat(holes.SelectMany(hole => new[] { hole.StartSeconds, hole.EndSeconds }))
                .Concat(reports.Select(report => report.Seconds))
                .Where(seconds => seconds > 0 && seconds < horizon.DurationSeconds)
                .Append(0).Append(horizon.DurationSeconds).Distinct().Order(),
        ];
        reportedWattHours = [.. edgesSeconds.Select(edge => reports.FindLast(report => report.Seconds == edge).BatteryWattHours)];
        netWatts = new double[edgesSeconds.Length];
        linkWatts = new double[edgesSeconds.Length];
        (forgoneWatts, forgoneWattHours) = (new double[edgesSeconds.Length], new double[edgesSeconds.Length]);
        idleWattHours = new double[edgesSeconds.Length];
        idleWattHours[0] = reportedWattHours[0] ?? Power.InitialWattHours ?? Power.CapacityWattHours;
        for (var n = 0; n + 1 < edgesSeconds.Length; n++)
        {
            var middle = (edgesSeconds[n] + edgesSeconds[n + 1]) / 2;
            var dark = Array.Exists(eclipses, eclipse => eclipse.StartSeconds <= middle && middle < eclipse.EndSeconds);

            // As in the check of a plan, the charge stands still wherever the orbit is not known.
            var isKnown = !holes.Any(hole => hole.StartSeconds <= middle && middle < hole.EndSeconds);
            netWatts[n] = isKnown ? (dark ? 0 : Power.SolarWatts) - Power.IdleWatts : 0;
            forgoneWatts[n] = isKnown && !dark ? satellite.ForgoneWatts() : 0;
            forgoneWattHours[n + 1] = forgoneWattHours[n] + WattHours(forgoneWatts[n], edgesSeconds[n + 1] - edgesSeconds[n]);
            idleWattHours[n + 1] = reportedWattHours[n + 1] ?? IdleChargeAt(n, edgesSeconds[n + 1]);
        }

        lastReportSeconds = reports.Count == 0 ? 0 : Math.Min(horizon.DurationSeconds, reports.Max(report => report.Seconds));
        leastFinalWattHours = reserveWattHours > 0
            ? Math.Min(Power.MinWattHours + reserveWattHours, idleWattHours[^1]) - ToleranceWattHours
            : double.NegativeInfinity;
    }

    private Battery(Battery idle, IReadOnlyList<Interval> contacts)
    {
        Power = idle.Power;
        lastReportSeconds = idle.lastReportSeconds;
        leastFinalWattHours = idle.leastFinalWattHours;
        var moments = contacts.SelectMany(contact => new[] { contact.StartSeconds, contact.EndSeconds });
        edgesSeconds = [.. idle.edgesSeconds.Union(moments.Where(seconds => seconds > 0 && seconds < idle.edgesSeconds[^1])).Order()];
        netWatts = new double[edgesSeconds.Length];
        linkWatts = new double[edgesSeconds.Length];
        idleWattHours = new double[edgesSeconds.Length];
        (forgoneWatts, forgoneWattHours) = (new double[edgesSeconds.Length], new double[edgesSeconds.Length]);
        reportedWattHours = new double?[edgesSeconds.Length];
        for (int edge = 0, contact = 0; edge < edgesSeconds.Length; edge++)
        {
            var seconds = edgesSeconds[edge];
            var stretch = idle.StretchAt(seconds);
            while (contact < contacts.Count && contacts[contact].EndSeconds <= seconds)
            {
                contact++;
            }

            netWatts[edge] = idle.netWatts[stretch];
            (forgoneWatts[edge], forgoneWattHours[edge]) = (idle.forgoneWatts[stretch], idle.ForgoneWattHoursBy(seconds));
            linkWatts[edge] = contact < contacts.Count && contacts[contact].StartSeconds <= seconds ? Power.DownlinkWatts : 0;
            idleWattHours[edge] = idle.IdleChargeAt(stretch, seconds);
            reportedWattHours[edge] = idle.edgesSeconds[stretch] == seconds ? idle.reportedWattHours[stretch] : null;
        }
    }

    public Power Power { get; }

    public double InitialWattHours => idleWattHours[0];

    public IReadOnlyList<double> EdgesSeconds => edgesSeconds;

    public static Battery Exact(Satellite satellite, Horizon horizon, Interval[] eclipses) => new(satellite, horizon, eclipses, 0);

    /// <summary>The battery that plans are held to. It must end the horizon with a reserve, or with what idling would leave.</summary>
    public static Battery Cautious(Satellite satellite, Horizon horizon, Interval[] eclipses, double reserveWattHours) =>
        new(
            satellite,
            horizon,
            [.. eclipses.Select(dark => new Interval(dark.StartSeconds - CautionSeconds, dark.EndSeconds + CautionSeconds))],
            reserveWattHours);

    public static double WattHours(double watts, double seconds) => watts * seconds / SecondsPerHour;

    /// <summary>The same battery, with a steered antenna's contacts drawing on it. They are in time order.</summary>
    public Battery During(IReadOnlyList<Interval> contacts) => contacts.Count == 0 || Power.DownlinkWatts == 0 ? this : new(this, contacts);

    /// <summary>The lowest that the charge may be from a known one on: the minimum, or less if idling alone takes it there.</summary>
    public double FloorWattHours(double fromSeconds, double wattHours)
    {
        var floor = Math.Min(wattHours, Power.MinWattHours);
        foreach (var edge in edgesSeconds.Where(edge => edge > fromSeconds).ToList())
        {
            TryAdvance(ref wattHours, fromSeconds, edge, 0);
            fromSeconds = edge;
            floor = Math.Min(floor, wattHours);
        }

        return floor;
    }

    /// <summary>What the panels would have fallen short by, up to a moment, had the body never been at rest.</summary>
    public double ForgoneWattHoursBy(double seconds) => StretchAt(seconds) is var stretch
        ? forgoneWattHours[stretch] + WattHours(forgoneWatts[stretch], Math.Max(0, seconds - edgesSeconds[stretch]))
        : 0;

    /// <summary>The first moment by which idling alone has taken the charge under its minimum.</summary>
    public double? IdleFailureSeconds() =>
        Array.FindIndex(idleWattHours, charge => charge < Power.MinWattHours - ToleranceWattHours) is var edge and >= 0
            ? edgesSeconds[edge]
            : null;

    /// <summary>The latest moment that no new activity can affect, and the charge then: the frozen past's end, or a later report.</summary>
    public (double Seconds, double WattHours) LastKnown(StartingPoint past)
    {
        var charge = past.ExactChargeWattHours;
        TryAdvance(ref charge, past.LastEndSeconds, lastReportSeconds, 0);
        return (Math.Max(past.LastEndSeconds, lastReportSeconds), charge);
    }

    /// <summary>What sun and idle load add between two moments, were the battery never full.</summary>
    public double IdleGainWattHours(double fromSeconds, double toSeconds)
    {
        var gain = 0.0;
        for (var n = StretchAt(fromSeconds); n + 1 < edgesSeconds.Length && edgesSeconds[n] < toSeconds; n++)
        {
            gain += WattHours(netWatts[n], Math.Min(toSeconds, edgesSeconds[n + 1]) - Math.Max(fromSeconds, edgesSeconds[n]));
        }

        return gain;
    }

    /// <summary>Idles until the slew begins, slews, then carries a load from the activity's start to its end.</summary>
    public bool TryFly(
        ref double wattHours, double freeSeconds, double slewSeconds, double startSeconds, double endSeconds, double loadWatts)
    {
        var slewStartSeconds = Math.Max(freeSeconds, startSeconds - slewSeconds);
        return TryAdvance(ref wattHours, freeSeconds, slewStartSeconds, 0)
            & TryAdvance(ref wattHours, slewStartSeconds, startSeconds, Power.SlewWatts)
            & TryAdvance(ref wattHours, startSeconds, endSeconds, loadWatts);
    }

    /// <summary>Takes the charge from a moment through the gap of a body with three axes, up to another moment.</summary>
    public bool TryCross(ref double wattHours, double fromSeconds, in Gap gap, double toSeconds)
    {
        var freeSeconds = Math.Clamp(gap.FreeSeconds, fromSeconds, Math.Max(fromSeconds, toSeconds));
        var leavesSeconds = Math.Max(freeSeconds, Math.Min(gap.LeavesSeconds, toSeconds));
        var restedSeconds = Math.Clamp(gap.RestedSeconds ?? freeSeconds, freeSeconds, leavesSeconds);
        return TryAdvance(ref wattHours, fromSeconds, freeSeconds, 0)
            & TryAdvance(ref wattHours, freeSeconds, restedSeconds, Power.SlewWatts, isAtRest: false)
            & TryAdvance(ref wattHours, restedSeconds, leavesSeconds, 0, isAtRest: gap.RestedSeconds is not null)
            & TryAdvance(ref wattHours, leavesSeconds, toSeconds, Power.SlewWatts, isAtRest: false);
    }

    public bool LastsToTheEnd(double wattHours, double fromSeconds) =>
        TryAdvance(ref wattHours, fromSeconds, edgesSeconds[^1], 0) && wattHours >= leastFinalWattHours;

    /// <summary>
    /// Moves the charge on, and says whether it kept the rule. A low charge that no plan could have avoided,
    /// as after a bad report, is allowed while nothing draws on it.
    /// </summary>
    public bool TryAdvance(ref double wattHours, double fromSeconds, double toSeconds, double loadWatts, bool isAtRest = true)
    {
        if (toSeconds <= fromSeconds)
        {
            return true;
        }

        var least = Power.MinWattHours - ToleranceWattHours;
        var kept = true;
        for (var n = StretchAt(fromSeconds); fromSeconds < toSeconds && n + 1 < edgesSeconds.Length; n++)
        {
            var untilSeconds = Math.Min(toSeconds, edgesSeconds[n + 1]);
            var drawnWatts = loadWatts + linkWatts[n] + (isAtRest ? 0 : forgoneWatts[n]);
            kept &= drawnWatts == 0 || wattHours >= least;
            wattHours = Math.Min(Power.CapacityWattHours, wattHours + WattHours(netWatts[n] - drawnWatts, untilSeconds - fromSeconds));
            kept &= wattHours >= least || (drawnWatts == 0 && wattHours >= IdleChargeAt(n, untilSeconds) - ToleranceWattHours);
            if (untilSeconds == edgesSeconds[n + 1] && reportedWattHours[n + 1] is { } reported)
            {
                wattHours = reported;
            }

            fromSeconds = untilSeconds;
        }

        return kept;
    }

    private double IdleChargeAt(int stretch, double seconds) =>
        Math.Min(Power.CapacityWattHours, idleWattHours[stretch] + WattHours(netWatts[stretch], seconds - edgesSeconds[stretch]));

    private int StretchAt(double seconds) => Math.Max(0, edgesSeconds.CountUpTo(seconds) - 1);
}
