using Orbitflow.Contracts;

namespace Orbitflow.Desk;

internal static class StatusSteps
{
    /// <summary>Leaves out the steps that changed only the reason.</summary>
    public static List<OrderStep> ChangesOfStatus(this IReadOnlyList<OrderStep> history) =>
        [.. history.Where((step, place) => place == 0 || history[place - 1].Status != step.Status)];
}
