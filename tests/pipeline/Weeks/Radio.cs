using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Tests;

/// <summary>How fast one simulated link runs, step by step, on the orbit that the satellite has at the time.</summary>
internal sealed class Radio
{
    private readonly List<(DateTimeOffset Start, DateTimeOffset End, double MegabytesPerSec)> steps = [];

    public Radio(Stored stored, Mission mission)
    {
        var (contact, station) = (stored.Activity, (Station)stored.From.SiteOf(stored.Activity));
        var satellite = mission.Satellites.Single(each => each.Id == contact.Satellite);
        var (orbit, view) = (Propagators.For(satellite, mission.Horizon.Start), new SiteView(station, mission.Horizon));
        double ElevationDeg(DateTimeOffset moment)
        {
            Assert.True(orbit.TryStateAt(mission.Horizon.SecondsTo(moment), out var state));
            return view.LookFrom(state, mission.Horizon.SecondsTo(moment)).Value.ElevationDeg + Slack.Degrees;
        }

        for (var start = contact.Start; start < contact.End; start = steps[^1].End)
        {
            var end = station.Rates is null ? contact.End : start.AddSeconds(mission.Planning.StepSeconds);
            var mbps = station.Rates?.Where(rate => rate[0] <= Math.Min(ElevationDeg(start), ElevationDeg(end)))
                .Select(rate => rate[1]).LastOrDefault();
            steps.Add((start, end, new[] { mbps, satellite.DownlinkMbps, station.DownlinkMbps }.Min().Value / 8));
        }
    }

    public double MegabytesBetween(DateTimeOffset from, DateTimeOffset until) => steps.Sum(step =>
        step.MegabytesPerSec * Math.Max(0, (new[] { step.End, until }.Min() - new[] { step.Start, from }.Max()).TotalSeconds));

    /// <summary>When so much has been sent, or else the contact's end.</summary>
    public DateTimeOffset EndOfSending(DateTimeOffset from, double megabytes)
    {
        foreach (var (_, end, rate) in steps.Where(step => step.End > from))
        {
            var carried = rate * (end - from).TotalSeconds;
            if (megabytes <= carried + (Slack.Megabytes / 10))
            {
                return from.AddSeconds(rate > 0 ? megabytes / rate : 0);
            }

            (from, megabytes) = (end, megabytes - carried);
        }

        return from;
    }
}
