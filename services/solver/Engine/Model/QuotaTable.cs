using System.Runtime.CompilerServices;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>
/// A row for each customer with a quota and each UTC day of the horizon, with the images that a plan may still add to it.
/// </summary>
internal sealed class QuotaTable
{
    /// <summary>Indexed by request, its customer's first row, or <see cref="Node.None"/>.</summary>
    private readonly int[] firstRows;

    private readonly int[][] requestLists;
    private readonly double firstDaySeconds, stepSeconds;
    private readonly int days;
    private readonly string[] customers;

    public QuotaTable(Mission mission, RequestTable requests, IEnumerable<Activity> frozen)
    {
        var (quotas, horizon) = (new Quotas(mission, frozen), mission.Horizon);
        var (firstDay, orders) = (horizon.Start.UtcDay(), mission.Targets.Where(quotas.Binds));
        (firstDaySeconds, stepSeconds) = (horizon.Start.UtcDateTime.TimeOfDay.TotalSeconds, mission.Planning.StepSeconds);
        days = horizon.End.UtcDay().DayNumber - firstDay.DayNumber + 1;
        customers = [.. orders.Select(order => order.Customer!).Distinct()];
        var places = customers.Index().ToDictionary(each => each.Item, each => each.Index * days);
        Left = [.. customers.SelectMany(_ => Enumerable.Range(0, days), (customer, day) => quotas.Left(customer, firstDay.AddDays(day)))];
        firstRows = [.. requests.All.Select(each => places.GetValueOrDefault((each as OrderRequest)?.Order.Customer ?? "", Node.None))];
        var requestsByFirstRow = firstRows.Index().Where(each => each.Item != Node.None).ToLookup(each => each.Item, each => each.Index);
        requestLists = [.. customers.Select((_, customer) => requestsByFirstRow[customer * days].ToArray())];
    }

    /// <summary>Indexed by row.</summary>
    public int[] Left { get; }

    public int Count => Left.Length;

    public string CustomerOf(int row) => customers[row / days];

    /// <summary>All of the requests of a row's customer, whatever their day.</summary>
    public int[] RequestsOf(int row) => requestLists[row / days];

    /// <summary>The row that a node's image counts in, or <see cref="Node.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowOf(in Node node) => Count == 0 || node.Request == Node.None || firstRows[node.Request] == Node.None
        ? Node.None
        : firstRows[node.Request]
        + Math.Min(days - 1, (int)((firstDaySeconds + (node.Step * stepSeconds) + 1e-7) / TimeSpan.SecondsPerDay));

    /// <summary>Adds so much to a tally by row for each image among some visits.</summary>
    public void Tally(int[] tally, Network network, ReadOnlySpan<Visit> visits, int each)
    {
        foreach (var visit in Count == 0 ? [] : visits)
        {
            if (RowOf(network.Nodes[visit.Entry]) is var row and not Node.None)
            {
                tally[row] += each;
            }
        }
    }
}
