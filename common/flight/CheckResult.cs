namespace Orbitflow.Flight;

/// <summary>The checker's verdict on a schedule.</summary>
/// <param name="Violations">Empty if the schedule keeps every rule.</param>
/// <param name="Objective">Worked out from the activities alone.</param>
/// <param name="MissedContacts">Stretches with no health contact, which warn and do not fail.</param>
/// <param name="Warnings">One for each missed contact, and one for each battery that telemetry shows to be low.</param>
/// <param name="Totals">What the objective is made of.</param>
public sealed record CheckResult(
    IReadOnlyList<Violation> Violations,
    double Objective,
    IReadOnlyList<MissedContact> MissedContacts,
    IReadOnlyList<string> Warnings,
    FlightTotals Totals)
{
    public bool Passed => Violations.Count == 0;

    /// <summary>How much of the objective lies so near the edge of a sweep that it may count either way.</summary>
    public double Doubt { get; init; }
}

/// <param name="Rule">The name of the broken rule, such as <c>slew</c>.</param>
/// <param name="Message">What broke it, with the values found and allowed.</param>
/// <param name="Activity">The id of the activity at fault, if one is.</param>
public sealed record Violation(string Rule, string Message, string? Activity = null)
{
    public override string ToString() => $"{Rule}: {Message}";
}

public sealed record MissedContact(string Satellite, DateTimeOffset Start, DateTimeOffset End);
