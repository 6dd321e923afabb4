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
        .. plan.Bound is not null && check.MissedContacts.Any(missed => !IsForcedByPasses(plan, missed))
            ? ["The bound holds only for schedules that miss the same health contacts. One that misses others may score more."]
            : Array.Empty<string>(),
    ];

    private static bool IsForcedByPasses(Plan plan, MissedContact missed) => (plan.UnavoidableSilences ?? [])
        .Any(silence => silence.Satellite == missed.Satellite && silence.Start < missed.End && missed.Start < silence.End);

    private static string Proof(Plan plan, MissedContact missed) =>
        IsForcedByPasses(plan, missed) ? "That is proven unavoidable: it has no usable pass in time."
        : plan.AntennasForceSilences == true ? "It is proven that the antennas cannot serve every health contact that the passes allow."
        : "That is not proven unavoidable.";
}
