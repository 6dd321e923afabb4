using System.Text.Json;
using System.Text.Json.Nodes;

namespace Orbitflow.Tasking;

/// <summary>
/// Turns a filter in CQL2 JSON into an order's limits. All of an order's limits hold together, so only <c>and</c> can join conditions,
/// but for the two sides of an azimuth range through north.
/// A strict comparison is taken with its limit.
/// </summary>
internal sealed class CqlFilter
{
    private readonly Dictionary<string, double> figures = [];
    private readonly Dictionary<Queryable.Choice, string[]> words = [];
    private CqlFilter? throughNorth;

    private bool HasCrossedAzimuths => figures.GetValueOrDefault("minAzimuthDeg", 0) > figures.GetValueOrDefault("maxAzimuthDeg", 360);

    /// <exception cref="StapiException">It names the part that cannot be honoured.</exception>
    public static void Apply(JsonNode? filter, JsonObject order)
    {
        var limits = new CqlFilter();
        if (filter is not (null or JsonObject { Count: 0 }))
        {
            limits.Add(filter);
        }

        limits.SettleAzimuth();
        foreach (var (field, figure) in limits.figures)
        {
            order[field] = figure;
        }

        foreach (var (choice, allowed) in limits.words.Where(each => each.Value.Length != each.Key.Values?.Length))
        {
            order[choice.Field] = choice.Values is null ? JsonSerializer.SerializeToNode(allowed) : allowed[0];
        }
    }

    private static StapiException Refusal(string message) => new("filter", message);

    private static string? TextOf(JsonNode? node) => node?.GetValueKind() == JsonValueKind.String ? (string?)node : null;

    private static Queryable? PropertyOf(JsonNode? node)
    {
        if (TextOf((node as JsonObject)?["property"]) is not { } name)
        {
            return null;
        }

        return Queryable.All.FirstOrDefault(each => name == each.Name || name == $"properties.{each.Name}")
            ?? throw Refusal(
                $"the property '{name}' cannot be honoured; these can: {string.Join(", ", Queryable.All.Select(each => each.Name))}");
    }

    private static string Mirrored(string op) => op.Contains('<') ? op.Replace('<', '>') : op.Replace('>', '<');

    /// <summary>Null unless the two are a least azimuth and a smaller most.</summary>
    private static CqlFilter? ThroughNorth(JsonNode? one, JsonNode? other)
    {
        CqlFilter[] sides = [new(), new()];
        var both = new CqlFilter();
        foreach (var (side, condition) in sides.Zip([one, other]))
        {
            side.Add(condition);
            both.Add(condition);
        }

        return both is { figures.Count: 2, words.Count: 0, HasCrossedAzimuths: true }
            && Array.TrueForAll(sides, side => side.figures.Count == 1)
            ? both
            : null;
    }

    /// <summary>An order takes a least azimuth above its most to run through north, but in a filter those two match nothing.</summary>
    private void SettleAzimuth()
    {
        if (HasCrossedAzimuths || (throughNorth is not null && throughNorth.figures.Keys.Any(figures.ContainsKey)))
        {
            throw Refusal("the conditions on 'view:azimuth' leave it no one range; for a range through north, join >= and <= with or");
        }

        throughNorth?.figures.ToList().ForEach(limit => figures.Add(limit.Key, limit.Value));
    }

    private void Add(JsonNode? condition)
    {
        if (condition is not JsonObject parts || TextOf(parts["op"])?.ToLowerInvariant() is not { } op
            || parts["args"] is not JsonArray args)
        {
            throw Refusal("each condition must be CQL2 JSON: an object with op and args");
        }

        switch (op, args)
        {
            case ("and", _):
                args.ToList().ForEach(Add);
                break;
            case ("or", [var one, var other]) when throughNorth is null && ThroughNorth(one, other) is { } range:
                throughNorth = range;
                break;
            case (not ("<" or "<=" or ">" or ">=" or "=" or "between" or "in"), _):
                throw Refusal($"the operator '{op}' cannot be honoured; these can: and, <, <=, >, >=, =, between, in");
            case ("between", [var property, var least, var most]) when PropertyOf(property) is { } queryable:
                Compare(queryable, ">=", least);
                Compare(queryable, "<=", most);
                break;
            case ("between", [var property, JsonArray and [var least, var most]]) when PropertyOf(property) is { } queryable:
                Compare(queryable, ">=", least);
                Compare(queryable, "<=", most);
                break;
            case (not "between", [var property, var value]) when PropertyOf(property) is { } queryable:
                Compare(queryable, op, value);
                break;
            case (not ("between" or "in"), [var value, var property]) when PropertyOf(property) is { } queryable:
                Compare(queryable, Mirrored(op), value);
                break;
            default:
                throw Refusal($"the operator '{op}' must compare one property with plain values");
        }
    }

    private void Compare(Queryable queryable, string op, JsonNode? value)
    {
        switch (queryable, op, value)
        {
            case (Queryable.Choice choice, "=", _):
                Choose(choice, [value]);
                break;
            case (Queryable.Choice choice, "in", JsonArray values):
                Choose(choice, values);
                break;
            case (Queryable.Measure measure, "<" or "<=" or ">" or ">=", _) when value?.GetValueKind() == JsonValueKind.Number:
                Limit(measure, isUpper: op[0] == '<', (double)value);
                break;
            default:
                var remedy = queryable is Queryable.Measure ? "give it a least or a most, as a number" : "use = or in";
                throw Refusal($"'{queryable.Name}' {op} {value?.ToJsonString()} cannot be honoured: {remedy}");
        }
    }

    private void Limit(Queryable.Measure measure, bool isUpper, double figure)
    {
        var isMost = isUpper != measure.IsComplement;
        if ((isMost ? measure.MostField : measure.LeastField) is not { } field)
        {
            if (figure > measure.Least)
            {
                throw Refusal($"a least for '{measure.Name}' cannot be honoured, only a most");
            }

            return;
        }

        figure = double.IsFinite(figure) ? figure : throw Refusal($"the limit on '{measure.Name}' is too large");
        figure = measure.IsComplement ? 90 - figure : figure;
        var before = figures.GetValueOrDefault(field, figure);
        figures[field] = isMost ? Math.Min(before, figure) : Math.Max(before, figure);
    }

    private void Choose(Queryable.Choice choice, IEnumerable<JsonNode?> values)
    {
        var named = values.Select(value => TextOf(value) is { } word && choice.Values?.Contains(word) != false
            ? word
            : throw Refusal($"'{choice.Name}' must be {string.Join(" or ", choice.Values ?? ["text"])}, not {value?.ToJsonString()}"));
        string[] allowed = [.. named.Intersect(words.GetValueOrDefault(choice) ?? named)];
        words[choice] = allowed.Length > 0 ? allowed : throw Refusal($"the conditions on '{choice.Name}' leave it no value");
    }
}
