using Orbitflow.Contracts;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>One satellite's local frames. Many nodes share a moment, so each frame is kept.</summary>
internal sealed class Sky(Satellite satellite, Horizon horizon)
{
    private readonly Dictionary<long, LocalFrame?> frames = [];

    private IPropagator Orbit => field ??= Propagators.For(satellite, horizon.Start);

    /// <summary>Null where the orbit does not hold.</summary>
    public LocalFrame? At(double seconds)
    {
        var key = (long)Math.Round(seconds * 1e4);
        return frames.TryGetValue(key, out var known) ? known : frames[key] = LocalFrame.Of(Orbit, horizon.Start, seconds);
    }
}
