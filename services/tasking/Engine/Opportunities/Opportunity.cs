using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>
/// A stretch in which an order could be taken within all its limits. Other orders, memory and power may still stand in the way.
/// </summary>
/// <param name="Satellites">One, unless the views of a stereo set take several.</param>
/// <param name="Start">Of the earliest image.</param>
/// <param name="End">Of the latest.</param>
/// <param name="OffNadirDeg">The least in it.</param>
/// <param name="ElevationDeg">The highest in it.</param>
/// <param name="SunElevationDeg">At the moment of that.</param>
internal sealed record Opportunity(
    IReadOnlyList<string> Satellites, DateTimeOffset Start, DateTimeOffset End, double OffNadirDeg, double ElevationDeg,
    double SunElevationDeg)
{
    /// <summary>Of an area, the share that comes within reach. One sweep may cover less.</summary>
    public double? ShareInReach { get; init; }

    /// <summary>Null for a satellite with no modes.</summary>
    public string? Mode { get; init; }
}

/// <summary>
/// One satellite's part of a search, in one mode. Seconds count from the start of the mission's horizon, as its grid does.
/// </summary>
internal sealed record SearchLeg(
    Mission Mission, Satellite Satellite, Target Order, double FromSeconds, double UntilSeconds, string? Mode, CancellationToken Cancel)
{
    public Horizon Horizon => Mission.Horizon;

    private ZoneMap Zones { get; } = new(Mission);

    private IPropagator Orbit => field ??= Propagators.For(Satellite, Horizon.Start);

    /// <summary>Whether a zone rules out an image of a place at a moment.</summary>
    public bool IsBannedAt(DateTimeOffset moment, (double LatDeg, double LonDeg) place) => !Zones.IsEmpty
        && Zones.Banning(
            Satellite, Orbit, Order with { Lat = place.LatDeg, Lon = place.LonDeg }, new(moment, moment), rollDeg: null) is not null;

    /// <summary>Every look of a search asks this, so it is also where a search whose client has left ends.</summary>
    public bool IsDownAt(DateTimeOffset moment)
    {
        Cancel.ThrowIfCancellationRequested();
        return Satellite.Outages.Any(outage => outage.Covers(moment));
    }
}
