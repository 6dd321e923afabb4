using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>Writes <c>report.html</c>: one file that opens offline.</summary>
public static class ReportWriter
{
    /// <summary>With no <paramref name="plan"/>, the report lacks the solver's prices and progress.</summary>
    public static void Write(Stream stream, Mission mission, Schedule schedule, Plan? plan) =>
        Page.Report.Write(stream, () => PlanView.Write(stream, mission, schedule, plan));
}
