using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>The path below a satellite, as lines that a map draws straight in longitude and latitude.</summary>
internal static class GroundTrack
{
    private const double PolarToEquatorialSquared = 0.99330562;

    /// <summary>At the moments that are tested. It leaves room, within 1 km, for those between and for rounding.</summary>
    private const double MostErrorKm = 0.7;

    /// <summary>Straight over a pole the longitude jumps, however short the step.</summary>
    private const double ShortestStepSeconds = 0.01;

    /// <summary>The middle alone would pass a stretch that bends one way and then the other, as at the equator.</summary>
    private static readonly double[] TestedShares = [0.5, 0.25, 0.75];

    /// <summary>Cut at holes in the orbit, and at the date line as RFC 7946 asks.</summary>
    public static IEnumerable<List<double[]>> LinesOf(IPropagator orbit, Horizon horizon) =>
        FixedTrack.Of(orbit, horizon).SelectMany(piece => CutAtDateLine(PlacesOf(piece)));

    private static List<Place> PlacesOf(TrackPiece piece)
    {
        List<Place> places = [Below(piece.Points[0])];
        foreach (var point in piece.Points.Skip(1))
        {
            Reach(Below(point));
        }

        return places;

        void Reach(Place next)
        {
            var last = places[^1];
            Place? Between(double share) => piece.At(double.Lerp(last.Seconds, next.Seconds, share)) is { } point ? Below(point) : null;
            bool Strays(double share) => Between(share) is { } place && DistanceKm(place, Drawn(last, next, share)) > MostErrorKm;
            if (next.Seconds - last.Seconds > ShortestStepSeconds && TestedShares.Any(Strays) && Between(0.5) is { } middle)
            {
                Reach(middle);
                Reach(next);
            }
            else
            {
                places.Add(next);
            }
        }
    }

    private static List<List<double[]>> CutAtDateLine(List<Place> places)
    {
        List<List<double[]>> lines = [[Position(places[0].LonDeg, places[0].LatDeg)]];
        foreach (var (last, place) in places.Zip(places.Skip(1)))
        {
            if (Math.Abs(place.LonDeg - last.LonDeg) > 180)
            {
                var edge = Math.CopySign(180, last.LonDeg);
                var eastward = place.LonDeg + (2 * edge) - last.LonDeg;
                var lat = double.Lerp(last.LatDeg, place.LatDeg, eastward == 0 ? 0 : (edge - last.LonDeg) / eastward);
                lines[^1].Add(Position(edge, lat));
                lines.Add([Position(-edge, lat)]);
            }

            lines[^1].Add(Position(place.LonDeg, place.LatDeg));
        }

        return lines;
    }

    private static double[] Position(double lonDeg, double latDeg) => [Math.Round(lonDeg, 3), Math.Round(latDeg, 3)];

    private static Place Drawn(Place from, Place to, double share) => new(
        double.Lerp(from.Seconds, to.Seconds, share),
        from.LonDeg + (Math.IEEERemainder(to.LonDeg - from.LonDeg, 360) * share),
        double.Lerp(from.LatDeg, to.LatDeg, share));

    private static double DistanceKm(Place one, Place other) => (Up(one) - Up(other)).Length * Earth.EquatorialRadiusKm;

    private static Vec3 Up(Place place) =>
        new Vec3(double.CosPi(place.LatDeg / 180), 0, double.SinPi(place.LatDeg / 180)).TurnedAboutZ(double.DegreesToRadians(place.LonDeg));

    /// <summary>Longitude and geodetic latitude of the point where the geocentric nadir meets the ellipsoid.</summary>
    private static Place Below(TrackPoint point)
    {
        var (x, y, z) = point.FixedPositionKm;
        return new(point.Seconds, double.Atan2Pi(y, x) * 180, double.Atan2Pi(z, double.Hypot(x, y) * PolarToEquatorialSquared) * 180);
    }

    private readonly record struct Place(double Seconds, double LonDeg, double LatDeg);
}
