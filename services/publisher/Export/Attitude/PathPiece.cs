using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>A time in which the body follows one rule. It then stands still until the next piece.</summary>
/// <param name="StartSeconds">From the horizon's start.</param>
/// <param name="EndSeconds">Likewise.</param>
/// <param name="AttitudeAt">For moments between the two.</param>
/// <param name="IsRest">Whether the rule is that of its rest, which turns slowly and steadily.</param>
internal sealed record PathPiece(double StartSeconds, double EndSeconds, Func<double, Orientation> AttitudeAt, bool IsRest = false);
