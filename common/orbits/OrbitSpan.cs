namespace Orbitflow.Orbits;

/// <summary>A stretch of time over which an orbit does not jump.</summary>
/// <param name="StartSeconds">From the propagator's origin.</param>
/// <param name="EndSeconds">Equal to the next span's start where two solutions meet.</param>
/// <param name="Orbit">Gives this span's own solution, at both of its ends too.</param>
public sealed record OrbitSpan(double StartSeconds, double EndSeconds, IPropagator Orbit);
