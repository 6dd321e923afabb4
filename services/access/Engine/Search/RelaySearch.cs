using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>Finds when a satellite has a relay in view: past the Earth's limb, and within its range.</summary>
internal static class RelaySearch
{
    private const double ClearedRadiusKm = Earth.EquatorialRadiusKm + 100;

    /// <summary>Bounds on anything in orbit about the Earth, for the relay and the satellite together.</summary>
    private const double MostClosingKmPerSec = 22, MostPullKmPerSec2 = 0.02;

    public static void AddWindows(WindowList windows, int index, Station relay, SampledTrack track, Sky sky)
    {
        var horizon = sky.Horizon;
        var orbit = Propagators.ForRelay(relay, horizon.Start);
        var own = TrackSampler.Sample(orbit, horizon.DurationSeconds);
        var open = new Interval(
            horizon.SecondsTo(relay.Start ?? horizon.Start), Math.Min(own.EndSeconds(), horizon.SecondsTo(relay.End ?? horizon.End)));
        var times = new Stretches();
        foreach (var arc in own.PositionsKm.Length == 0 || open.EndSeconds <= open.StartSeconds ? [] : Arc.Inertial(track, sky))
        {
            times.Reset([open], arc.Time);
            times.Keep(new ClearsTheLimb(arc, own));
            if (relay.MaxRangeKm is { } rangeKm)
            {
                times.Keep(new WithinRange(arc, own, rangeKm));
            }

            windows.Add(index, times.All);
        }
    }

    /// <summary>The margin is the height, over the sphere, of the line's lowest point.</summary>
    private readonly struct ClearsTheLimb(Arc arc, SampledTrack relay) : ILimit
    {
        public double MostBend => MostPullKmPerSec2 + (2 * MostClosingKmPerSec * MostClosingKmPerSec / Earth.EquatorialRadiusKm);

        public double MarginAt(double seconds)
        {
            var position = arc.PositionAt(seconds);
            var line = relay.PositionKmAt(seconds) - position;
            var share = Math.Clamp(-position.Dot(line) / Math.Max(1e-9, line.Dot(line)), 0, 1);
            return (position + (line * share)).Length - ClearedRadiusKm;
        }
    }

    /// <summary>The margin is in squares of km, which stay smooth however near the two come.</summary>
    private readonly struct WithinRange(Arc arc, SampledTrack relay, double rangeKm) : ILimit
    {
        public double MostBend
        {
            get
            {
                var (start, end) = arc.Time;
                var furthestKm = (relay.PositionKmAt(start) - arc.PositionAt(start)).Length + (MostClosingKmPerSec * (end - start));
                return 2 * ((MostClosingKmPerSec * MostClosingKmPerSec) + (furthestKm * MostPullKmPerSec2));
            }
        }

        public double MarginAt(double seconds)
        {
            var line = relay.PositionKmAt(seconds) - arc.PositionAt(seconds);
            return (rangeKm * rangeKm) - line.Dot(line);
        }
    }
}
