using Orbitflow.Contracts;

namespace Orbitflow.Access;

/// <summary>The satellite flies north, or south. The margin is its speed that way.</summary>
internal readonly struct OnPass(Arc arc, PassDirection direction) : ILimit
{
    /// <summary>An orbit along the equator counts as both, whatever the rounding.</summary>
    private const double SlackKmPerSec = 1e-9;

    public double MostBend => 1.01 * Math.Abs(arc.NorthwardJerk);

    public double MarginAt(double seconds) => ((direction == PassDirection.Ascending ? 1 : -1) * arc.VelocityAt(seconds).Z) + SlackKmPerSec;
}
