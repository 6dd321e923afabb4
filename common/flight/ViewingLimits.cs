using Orbitflow.Contracts;
using Orbitflow.Flight.Rules;

namespace Orbitflow.Flight;

/// <summary>Judges a single look by the limits that orders and sensors set, as the checker does.</summary>
public static class ViewingLimits
{
    private static readonly ViewCheck[] Checks =
    [
        new OffNadirRule(), new LookSideRule(), new SquintRule(), new PassRule(), new LocalTimeRule(), new ResolutionRule(),
        new SwathRule(),
    ];

    public static IEnumerable<Violation> BrokenBy(Satellite satellite, Target order, Look look, Horizon horizon) =>
        from check in Checks
        let fault = check.Fault(satellite, order, look, horizon)
        where fault is not null
        select new Violation(check.RuleName, fault);
}
