namespace Orbitflow.Orders;

internal static class UtcDays
{
    /// <summary>Budgets, quotas and results all count by this day.</summary>
    public static DateOnly UtcDay(this DateTimeOffset moment) => DateOnly.FromDateTime(moment.UtcDateTime);
}
