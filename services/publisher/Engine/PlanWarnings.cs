using Orbitflow.Artifacts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>Adds what the solver has proven to the checker's warnings, which begin with one for each missed contact.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<string> Of(Plan plan, CheckResult check) =>
    [
        .. check.Warnings.Select(
            (warning, n) => n < check.MissedContacts.Count ? $"{warning} {Proof(plan, check.MissedContacts[n])}" : warning),
        .. plan.BoundWithoutIdleSweeps is { } bound
            ? [$"The bound allows for sweeps that cover nothing new and only fill the links. No plan without them beats {bound:0.##}."]
            : Array.Empty<string>(),
    ];

    private static string Proof(Plan plan, MissedContact missed) =>
        plan.UnavoidableSilences?.Any(
            silence => silence.Satellite == missed.Satellite && silence.Start < missed.End && missed.Start < silence.End) == true
            ? "That is proven unavoidable: it has no usable pass in time."
        : plan.AntennasForceSilences == true ? "It is proven that the antennas cannot serve every health contact that the passes allow."
        : "That is not proven unavoidable.";
}
