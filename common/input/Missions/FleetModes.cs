using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>Holds orders to the modes that a fleet has.</summary>
/// <param name="fleet">The mission's satellites.</param>
/// <param name="mayNameOthers">True for a mission that is under way, since the last satellite with some mode may have left it.</param>
internal sealed class FleetModes(IReadOnlyList<Satellite> fleet, bool mayNameOthers = false)
{
    private readonly HashSet<string> names = [.. fleet.SelectMany(satellite => satellite.Modes?.Keys ?? [])];

    /// <summary>By an order's lists of modes and satellites, the modes that size it. Thousands of orders may share those lists.</summary>
    private readonly Dictionary<(Node? Modes, Node? Satellites), IReadOnlyDictionary<string, double>?> sizing = [];

    public bool IsEmpty => names.Count == 0;

    public void RefuseUnknown(Fields order, IReadOnlyDictionary<string, double>? modes)
    {
        foreach (var name in mayNameOthers || !order.Sound ? [] : modes?.Keys.Where(name => !names.Contains(name)) ?? [])
        {
            var hint = Names.Nearest(name, names) is { } near ? $"; did you mean \"{near}\"?" : "";
            order.Report("modes", $"no satellite has a mode \"{Place.Printable(name)}\"{hint}");
        }
    }

    /// <summary>An order that leaves its size to the modes is tied to them, so that no later satellite takes it for nothing.</summary>
    public Target WithSizeFromModes(Fields fields, Target order)
    {
        var key = (fields["modes"], fields["satellites"]);
        if (!sizing.TryGetValue(key, out var modes))
        {
            var ways = fleet.Where(satellite => order.Satellites?.Contains(satellite.Id) != false)
                .SelectMany(satellite => ModeView.AllOf(satellite, order)).ToList();
            sizing[key] = modes = ways.Exists(way => ModeView.ModeOf(way.Satellite, way.Mode)?.SizeMegabytes is null) ? null
                : order.Modes ?? (ways.Count == 0 ? null : ways.Select(way => way.Mode!).Distinct().ToDictionary(name => name, _ => 1.0));
        }

        if (modes is null)
        {
            fields.Reading.Report(
                fields.Own.Place.Problem("\"sizeMegabytes\" is required, unless every mode that could take it states one"));
        }

        return order with { Modes = modes };
    }
}
