using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A window, with what only the layout of its arcs needs to know.</summary>
/// <param name="Window">The window itself.</param>
/// <param name="Pass">The pass that it lies in.</param>
/// <param name="OwnBookings">
/// The first and last steps of the satellite's other bookings on this antenna. No request lies inside one.
/// </param>
/// <param name="HoldsOneRequest">Whether it is too late for new requests, and holds only one that is waiting for its answer.</param>
internal sealed record FoundWindow(ContactWindow Window, Pass Pass, List<(int First, int Last)> OwnBookings, bool HoldsOneRequest);

/// <summary>
/// Cuts one satellite's passes into contact windows: in its bookings, where it may still ask, and where it has asked already.
/// </summary>
internal sealed class ContactWindowFinder(Problem problem, FleetMember satellite)
{
    /// <summary>The same as <see cref="ProviderTerms"/> allows a contact at the edge of a booking or an offer.</summary>
    private const double EdgeSlackSeconds = 0.02;

    /// <summary>A paid window gets a chain for each start if that takes no more hold nodes than this.</summary>
    private const int MostExactHolds = 300;

    /// <summary>Otherwise starts share chains, and the table may overrate the longest contact by one part in so many.</summary>
    private const int ChainsPerLongestContact = 4;

    private readonly Spacecraft craft = satellite.Craft;
    private readonly Horizon horizon = problem.Mission.Horizon;

    private PlanningGrid Grid => craft.Grid;

    public IEnumerable<FoundWindow> All() =>
        from pass in satellite.Graph.Passes
        let rate = LinkRate.Of(problem.Mission, craft.Spec, pass)
        from pool in problem.Antennas.At(pass.Station)
        from found in In(pass, new(
            pool, Math.Max(pass.FirstStep, satellite.Past.FirstContactStep), pass.LastStep, rate, craft.ScorePerMegabyteAt(pool.Station)))
        select found;

    private IEnumerable<FoundWindow> In(Pass pass, ContactWindow whole)
    {
        var (station, antenna) = (whole.Pool.Station, whole.Pool.Antennas[0]);
        var closed = satellite.Blackouts.ForContact(station, antenna);
        var bookings = problem.Bookings.At(station, craft.Spec.Id).Where(booking => booking.Antenna == antenna).ToList();
        var booked =
            from booking in bookings
            let inside = Within(whole, booking.Start, booking.End)
            where inside.FirstStep < inside.LastStep && !problem.Bookings.IsTaken(station, booking)
            from window in OpenPartsOf(inside with { Booking = BookedTimeOf(booking, whole) }, closed)
            select new FoundWindow(window, pass, [], HoldsOneRequest: false);

        Blackout[] refused = [.. closed, .. satellite.Blackouts.RefusedAt(station)];
        var own = bookings.ConvertAll(booking => StepsWithin(booking.Start, booking.End));
        var offered = OfferedPartsOf(whole).SelectMany(offer => OpenPartsOf(offer, refused)).ToList();
        var bookableFrom = station.Booking is null ? horizon.Start : station.BookableFrom(problem.Mission.Now());
        var requests =
            offered.Select(window => new FoundWindow(Within(window, bookableFrom, horizon.End), pass, own, HoldsOneRequest: false));
        var waiting =
            from planned in problem.Planned[craft.Spec.Id]
            where planned.Station == station.Id && planned.Antenna == antenna && planned.Start < bookableFrom
                && problem.Bookings.IsWaiting(station, planned)
            let steps = StepsWithin(planned.Start, planned.End)
            where offered.Exists(window => window.FirstStep <= steps.First && steps.Last <= window.LastStep)
            select new FoundWindow(whole with { FirstStep = steps.First, LastStep = steps.Last }, pass, own, HoldsOneRequest: true);
        return booked.Concat(requests).Concat(waiting).Select(found => found with { Window = WithLimits(found.Window) });
    }

    private (int First, int Last) StepsWithin(DateTimeOffset start, DateTimeOffset end) => (
        Grid.StepAtOrAfter(NearHorizon(start) - EdgeSlackSeconds), Grid.StepAtOrBefore(NearHorizon(end) + EdgeSlackSeconds));

    /// <summary>A moment that is years away would overflow a count of steps.</summary>
    private double NearHorizon(DateTimeOffset moment) =>
        Math.Clamp(horizon.SecondsTo(moment), -Grid.StepSeconds, Grid.HorizonSeconds + Grid.StepSeconds);

    private ContactWindow Within(ContactWindow window, DateTimeOffset start, DateTimeOffset end)
    {
        var (first, last) = StepsWithin(start, end);
        return window with { FirstStep = Math.Max(first, window.FirstStep), LastStep = Math.Min(last, window.LastStep) };
    }

    /// <summary>A contact lies inside one offer, so offers that touch are not joined. One that lies inside another adds nothing.</summary>
    private IEnumerable<ContactWindow> OfferedPartsOf(ContactWindow whole)
    {
        var parts = whole.Pool.Station.Offers?.Where(offer => (offer.Satellite ?? craft.Spec.Id) == craft.Spec.Id)
            .Select(offer => Within(whole, offer.Start, offer.End)).Where(part => part.FirstStep < part.LastStep);
        var coveredUntil = int.MinValue;
        foreach (var part in parts?.OrderBy(part => part.FirstStep).ThenByDescending(part => part.LastStep).AsEnumerable() ?? [whole])
        {
            if (part.LastStep > coveredUntil)
            {
                coveredUntil = part.LastStep;
                yield return part;
            }
        }
    }

    private IEnumerable<ContactWindow> OpenPartsOf(ContactWindow window, Blackout[] closed)
    {
        for (int first = window.FirstStep, step = first; step <= window.LastStep; step++)
        {
            if (step == window.LastStep || Blackout.FirstHit(closed, Grid.SecondsAt(step), Grid.SecondsAt(step + 1)) is not null)
            {
                yield return window with { FirstStep = first, LastStep = step };
                first = step + 1;
            }
        }
    }

    private ContactWindow WithLimits(ContactWindow window)
    {
        var (station, steps) = (window.Pool.Station, window.LastStep - window.FirstStep);
        var mostSteps = station.MaxContactSeconds is { } most ? Grid.StepAtOrBefore(Math.Min(most, Grid.HorizonSeconds)) : int.MaxValue;
        var lengthMatters = steps > mostSteps || (window.Booking is null && station.Cost?.PerMinute > 0);
        return window with
        {
            MostSteps = mostSteps,
            ServesHealth = station.ServesHealthOf(craft.Spec) && Math.Min(steps, mostSteps) >= craft.Health!.Steps,
            StartsPerChain = lengthMatters && (long)steps * Math.Min(steps, mostSteps) / 2 <= MostExactHolds ? 1
                : steps > mostSteps ? Math.Max(1, mostSteps / ChainsPerLongestContact)
                : int.MaxValue,
        };
    }

    /// <summary>
    /// A provider may book an antenna back to back, so a booking's setup gives way to whatever has the antenna before it.
    /// </summary>
    private BookedTime BookedTimeOf(Booking booking, ContactWindow whole)
    {
        var (pool, station) = (whole.Pool, whole.Pool.Station);
        var (startSeconds, endSeconds) = (NearHorizon(booking.Start), NearHorizon(booking.End));
        var earlierEnd = station.Bookings!.Where(other => other.Antenna == booking.Antenna && other.End <= booking.Start)
            .Max(other => (DateTimeOffset?)other.End);
        var first =
            Math.Max(Grid.StepAtOrBefore(startSeconds) - pool.SetupSteps, Grid.StepAtOrAfter(NearHorizon(earlierEnd ?? horizon.Start)));
        var end = Math.Min(Grid.LastStep, Grid.StepAtOrAfter(endSeconds));
        first = Math.Max(0, first);
        while (first < end && problem.Antennas.Capacity[pool.FirstRow + first] <= 0)
        {
            first++;
        }

        var isDueAnyway = booking.Start < station.CancellableFrom(problem.Mission.Now());
        var price = isDueAnyway ? 0 : station.PriceOf(booking.Start, booking.End);
        var planned = problem.Planned[booking.Satellite]
            .Where(old => old.Station == station.Id && old.Start < booking.End && booking.Start < old.End).ToList();
        var bonus = isDueAnyway || planned.Count == 0 ? 0 : problem.CommitmentBonus(price, planned.Sum(old => old.Megabytes ?? 0), whole);
        return new(first, end, horizon.SecondsTo(booking.Start), price, bonus);
    }
}
