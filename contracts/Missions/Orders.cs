using System.Text.Json.Serialization;

namespace Orbitflow.Contracts;

/// <summary>Of the ground track, facing the way that the satellite flies.</summary>
public enum LookSide
{
    Left,
    Right,
}

public enum PassDirection
{
    Ascending,
    Descending,
}

/// <summary>Periods that follow one another from the target's start, each earning its score anew.</summary>
/// <param name="EverySeconds">The length of a period.</param>
/// <param name="WindowSeconds">An image lies within this much of its period's start. Null means the whole period.</param>
public sealed record Repeat(double EverySeconds, double? WindowSeconds = null);

/// <summary>Several views of one place, from any satellites: all of them or none.</summary>
public sealed record Stereo
{
    public int Views { get; init; } = 2;

    /// <summary>The angle between the Earth-fixed lines of sight at the middles of views that follow one another.</summary>
    public double MinConvergenceDeg { get; init; } = 15;

    public double MaxConvergenceDeg { get; init; } = 45;

    /// <summary>From the first view's middle to the last one's.</summary>
    public double MaxSecondsApart { get; init; } = 600;

    /// <summary>The largest pixel on the ground over the smallest. Null means no limit.</summary>
    public double? MaxScaleRatio { get; init; }
}

/// <summary>A GeoJSON MultiPolygon, cut at the antimeridian. Two are equal if their coordinates are.</summary>
/// <param name="Coordinates">Polygons, each of a shell and its holes, each of positions [longitude, latitude].</param>
public sealed record AreaShape([property: JsonPropertyOrder(1)] double[][][][] Coordinates)
{
    public string Type { get; init; } = "MultiPolygon";

    public bool Equals(AreaShape? other) => other is not null
        && (ReferenceEquals(Coordinates, other.Coordinates) || Numbers().SequenceEqual(other.Numbers()));

    public override int GetHashCode() => Numbers().Take(8).Aggregate(0, HashCode.Combine);

    private IEnumerable<double> Numbers() =>
        Coordinates.SelectMany(rings => rings).SelectMany(ring => ring.SelectMany(position => position).Append(ring.Length));
}

/// <summary>An image from before the horizon, of an order that goes on. It holds what the order still needs to know of it.</summary>
public sealed record EarlierImage(Activity Image)
{
    /// <summary>For a stereo view, its Earth-fixed line of sight at its middle.</summary>
    public IReadOnlyList<double>? Sight { get; init; }

    /// <summary>For a stereo view, its range times its camera's pixel angle.</summary>
    public double? PixelMeters { get; init; }

    /// <summary>For a sweep, the ground that it covered.</summary>
    public SweptGround? Ground { get; init; }
}

/// <param name="SampleKm">The spacing of the lattice that the runs are on.</param>
/// <param name="Runs">Each is a row, its first column, how many columns, and the share of the score that they kept.</param>
public sealed record SweptGround(double SampleKm, IReadOnlyList<double[]> Runs);

/// <summary>Cloud cover at some points and times. A place takes the nearest point, linear in time and held beyond the ends.</summary>
public sealed record CloudForecast
{
    /// <summary>A place with no point this near is clear.</summary>
    public double ReachKm { get; init; } = 300;

    /// <summary>In rising order.</summary>
    public required IReadOnlyList<DateTimeOffset> Times { get; init; }

    /// <summary>Pairs of latitude and longitude.</summary>
    public required IReadOnlyList<double[]> Points { get; init; }

    /// <summary>A row for each time, with a figure for each point.</summary>
    public required IReadOnlyList<double[]> Percent { get; init; }
}
