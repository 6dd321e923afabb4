using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>What an operator should know about an orbit before trusting its windows.</summary>
internal static class OrbitWarnings
{
    private const double StaleDays = 7;
    private const double SlackSeconds = 1e-3;
    private const int MostHolesListed = 5;

    public static IEnumerable<string> For(Satellite satellite, Horizon horizon, SampledTrack track)
    {
        var who = $"Satellite {satellite.Id}";
        var cause = satellite.Ephemeris is null
            ? "it has decayed, or its elements no longer give an orbit"
            : "its ephemeris ends or breaks off";
        if (track.PositionsKm.Length == 0)
        {
            yield return $"{who} is left out: {(satellite.Ephemeris is null ? cause : "its ephemeris does not cover the horizon")}.";
            yield break;
        }

        if (track.StartSeconds > 0)
        {
            yield return $"{who} is left out until {Moment(horizon, Math.Ceiling(track.StartSeconds))}, when its ephemeris begins.";
        }

        var holes = track.Holes().Where(hole => hole.StartSeconds > 0).ToList();
        foreach (var (start, end) in holes.Take(MostHolesListed))
        {
            var period = $"from {Moment(horizon, Math.Floor(start + SlackSeconds))} to {Moment(horizon, Math.Ceiling(end - SlackSeconds))}";
            yield return $"{who} is left out {period}: its ephemeris has a hole there.";
        }

        if (holes.Count > MostHolesListed)
        {
            yield return $"{who} is left out in {holes.Count - MostHolesListed} more holes of its ephemeris.";
        }

        if (track.Pieces()[^1].EndSeconds() is var last && last < horizon.DurationSeconds - SlackSeconds)
        {
            yield return $"{who} is left out from {Moment(horizon, Math.Floor(last + SlackSeconds))}: {cause}.";
        }

        if (ElementSet.Of(satellite)?.Epoch is { } epoch
            && Math.Max((horizon.End - epoch).TotalDays, (epoch - horizon.Start).TotalDays) is > StaleDays and var days)
        {
            yield return FormattableString.Invariant(
                $"{who} has stale elements: their epoch, {OrbitflowJson.FormatTime(epoch)}, is up to {days:F1} days from the horizon.");
        }
    }

    private static string Moment(Horizon horizon, double seconds) => OrbitflowJson.FormatTime(horizon.At(seconds));
}
