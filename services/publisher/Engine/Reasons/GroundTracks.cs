using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher;

/// <summary>The part of a satellite's track around one sample, and a bound on its Earth-fixed speed.</summary>
internal sealed record TrackStretch(int Satellite, double StartSeconds, double EndSeconds, double FastestKmPerSec);

/// <summary>Every sample of the fleet's tracks, Earth-fixed and ordered by latitude, so that a site need look only at a band.</summary>
internal sealed class GroundTracks
{
    // Between two samples a satellite may be a little faster than at either.
    private const double SpeedMargin = 1.1;

    private readonly Horizon horizon;
    private readonly (int Satellite, SampledTrack Track)[] pieces;
    private readonly double startSpinRadians;
    private readonly double[] fastestKmPerSec;
    private readonly double[] sinLatitudes;
    private readonly Sample[] samples;
    private readonly double highestKm;
    private readonly double mostStrayKm;

    public GroundTracks(Horizon horizon, IReadOnlyList<SatelliteWindows> windows)
    {
        this.horizon = horizon;
        startSpinRadians = Earth.GmstRadians(horizon.Start, 0);
        pieces = [.. windows.SelectMany((found, satellite) => found.Track.Pieces().Select(piece => (satellite, piece)))];
        fastestKmPerSec = [.. pieces.Select(piece => SpeedMargin * FastestOverGround(piece.Track))];
        samples = new Sample[pieces.Sum(piece => piece.Track.PositionsKm.Length)];
        sinLatitudes = new double[samples.Length];
        for (int piece = 0, next = 0; piece < pieces.Length; piece++)
        {
            var track = pieces[piece].Track;
            var strayKm = fastestKmPerSec[piece] * track.StepSeconds / 2;
            mostStrayKm = Math.Max(mostStrayKm, strayKm);
            for (var index = 0; index < track.PositionsKm.Length; index++, next++)
            {
                var (position, seconds) = (track.PositionsKm[index], track.StartSeconds + (index * track.StepSeconds));
                samples[next] = new(EarthFixed(position, seconds), strayKm, piece, index);
                sinLatitudes[next] = position.Unit().Z;
                highestKm = Math.Max(highestKm, position.Length + strayKm);
            }
        }

        Array.Sort(sinLatitudes, samples);
    }

    public Vec3 EarthFixed(Vec3 temeKm, double seconds) => temeKm.TurnedAboutZ(-startSpinRadians - (seconds * Earth.RotationRadiansPerSec));

    /// <summary>Every stretch that may enter the cone, beginning at the site's own latitude.</summary>
    public IEnumerable<TrackStretch> StretchesNear(ElevationCone cone)
    {
        var reach = cone.ReachRadians(highestKm) + (mostStrayKm / Earth.EquatorialRadiusKm);
        var latitude = cone.LatitudeRadians;
        var (first, own, last) = (IndexAt(latitude - reach), IndexAt(latitude), IndexAt(latitude + reach));
        for (var visited = 0; visited < last - first; visited++)
        {
            var sample = samples[own + visited < last ? own + visited : last - 1 - visited];
            if (cone.KmOutside(sample.FixedKm) <= sample.StrayKm)
            {
                yield return StretchAround(sample);
            }
        }
    }

    private static double FastestOverGround(SampledTrack track)
    {
        var fastest = 0.0;
        for (var index = 0; index < track.PositionsKm.Length; index++)
        {
            var spinKmPerSec = track.PositionsKm[index].Length * Earth.RotationRadiansPerSec;
            fastest = Math.Max(fastest, track.VelocitiesKmPerSec[index].Length + spinKmPerSec);
        }

        return fastest;
    }

    private int IndexAt(double latitudeRadians)
    {
        // Past a pole the sine would turn back.
        var sine = Math.Abs(latitudeRadians) < Math.PI / 2 ? Math.Sin(latitudeRadians) : latitudeRadians;
        return sinLatitudes.IndexFrom(sine);
    }

    private TrackStretch StretchAround(Sample sample)
    {
        var (satellite, track) = pieces[sample.Piece];
        double SecondsAt(double index) => Math.Clamp(
            track.StartSeconds + (Math.Clamp(index, 0, track.PositionsKm.Length - 1) * track.StepSeconds), 0, horizon.DurationSeconds);
        return new(satellite, SecondsAt(sample.Index - 0.5), SecondsAt(sample.Index + 0.5), fastestKmPerSec[sample.Piece]);
    }

    /// <summary><paramref name="StrayKm"/> is the furthest that the satellite gets from it in half a step.</summary>
    private readonly record struct Sample(Vec3 FixedKm, double StrayKm, int Piece, int Index);
}
