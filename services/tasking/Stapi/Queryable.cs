using System.Text.Json.Nodes;

namespace Orbitflow.Tasking;

/// <summary>A property that a filter may name, and the fields of an order that limit it.</summary>
/// <param name="Name">As STAC's extensions, or a provider's published examples, spell it.</param>
/// <param name="Title">What it is.</param>
internal abstract record Queryable(string Name, string Title)
{
    public static IReadOnlyList<Queryable> All { get; } =
    [
        new Measure("view:off_nadir", "Off-nadir angle, in degrees", "minOffNadirDeg", "maxOffNadirDeg", 0, 90),
        new Measure("off_nadir", "Off-nadir angle, in degrees", "minOffNadirDeg", "maxOffNadirDeg", 0, 90),
        new Measure("grazingAngleDegrees", "The satellite's elevation, in degrees", "minElevationDeg", "maxElevationDeg", 0, 90),
        new Measure(
            "view:incidence_angle", "The satellite's angle from the zenith, in degrees", "minElevationDeg", "maxElevationDeg", 0, 90)
        {
            IsComplement = true,
        },
        new Measure(
            "view:azimuth", "The satellite's azimuth as seen from the target, in degrees clockwise from north",
            "minAzimuthDeg", "maxAzimuthDeg", 0, 360),
        new Measure("view:sun_elevation", "The sun's elevation, in degrees", "minSunElevationDeg", "maxSunElevationDeg", -90, 90),
        new Measure("eo:cloud_cover", "Forecast cloud, in percent", LeastField: null, "maxCloudPercent", 0, 100),
        new Measure("gsd", "A pixel on the ground, in metres", LeastField: null, "maxGsdMeters", 0, Most: null),
        new Choice("sar:observation_direction", "The side of the ground track", "lookSide", ["left", "right"]),
        new Choice("sat:orbit_state", "The direction of the pass", "pass", ["ascending", "descending"]),
        new Choice("platform", "The satellite's id", "satellites", Values: null),
        new Choice("sar:instrument_mode", "The name of the imaging mode", "modes", Values: null),
    ];

    public abstract JsonObject Schema();

    /// <summary>A figure between limits. A complement is 90 degrees less what its fields limit.</summary>
    internal sealed record Measure(string Name, string Title, string? LeastField, string MostField, double Least, double? Most)
        : Queryable(Name, Title)
    {
        public bool IsComplement { get; init; }

        public override JsonObject Schema()
        {
            JsonObject schema = new() { ["type"] = "number", ["title"] = Title, ["minimum"] = Least };
            if (Most is not null)
            {
                schema["maximum"] = Most;
            }

            return schema;
        }
    }

    /// <summary>One of some words. With no fixed words, its field takes a list.</summary>
    internal sealed record Choice(string Name, string Title, string Field, string[]? Values) : Queryable(Name, Title)
    {
        public override JsonObject Schema()
        {
            JsonObject schema = new() { ["type"] = "string", ["title"] = Title };
            if (Values is not null)
            {
                schema["enum"] = new JsonArray([.. Values.Select(value => JsonValue.Create(value))]);
            }

            return schema;
        }
    }
}
