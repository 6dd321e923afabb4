using Orbitflow.Artifacts;

namespace Orbitflow.Access;

/// <summary>The moments at which one solution of an orbit hands over to the next.</summary>
internal static class Seams
{
    private const double ClearanceSeconds = 1e-3;

    /// <summary>At a seam the next solution holds, so a window that it does not carry on must close before it.</summary>
    public static AccessWindow[] CloseBefore(AccessWindow[] windows, Arc[] arcs)
    {
        var seams = arcs.Where(arc => arc.EndsAtSeam).Select(arc => arc.Time.EndSeconds).ToHashSet();
        return seams.Count == 0 ? windows :
        [
            .. windows
                .Select(window => seams.Contains(window.EndSeconds)
                    ? window with { EndSeconds = window.EndSeconds - ClearanceSeconds }
                    : window)
                .Where(window => window.EndSeconds > window.StartSeconds),
        ];
    }
}
