using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>
/// Planet's planet.states. Each line is one satellite: its hardware id, seconds of TT since J2000, an osculating state in m and m/s
/// in J2000 axes, and ballistic coefficients, which are not used. The state is flown over the horizon to make an ephemeris.
/// </summary>
internal static partial class PlanetStatesFile
{
    private const double MetresPerKm = 1000;
    private const double WarnedDays = 2, MostDays = 30;

    /// <summary>The ephemeris runs on past the horizon, so that an event may move that.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromDays(1);
    private static readonly DateTimeOffset J2000 = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    public static bool Recognises(InputFile file) => StateLine().IsMatch(file.Head);

    public static List<OrbitRecord> Read(InputFile file, Horizon horizon, Tally tally)
    {
        var states = new List<State>();
        foreach (var (place, text) in file.Lines().Where(line => line.Text is not ['#', ..]))
        {
            var parts = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (StateLine().IsMatch(text)
                && Scalars.TryNumber(parts[1], out var seconds)
                && StateRow.From(parts.AsSpan(2, 6), MetresPerKm) is { } row)
            {
                tally.Add(parts[0]);
                states.Add(new(parts[0], TimeScales.ToUtc(file.Reading, Node.Scalar(place, "TT"), J2000.AddSeconds(seconds)), row, place));
            }
            else
            {
                file.Reading.Report(place.Problem("must be an id, seconds since J2000, a position in m and a velocity in m/s", text));
            }
        }

        var nearest = states.GroupBy(state => state.Id)
            .Select(all => all.Reverse().MinBy(state => (state.Epoch - horizon.Start).Duration())!)
            .ToList();
        var stale = nearest.Count(state =>
            Math.Max((horizon.End - state.Epoch).TotalDays, (state.Epoch - horizon.Start).TotalDays) > WarnedDays);
        if (stale > 0)
        {
            file.Reading.Warn(
                file.Place, $"{stale} of its states are flown over {WarnedDays} days, without drag, so passes may be many seconds off");
        }

        var values = 0L;
        return nearest.ConvertAll(state => new OrbitRecord(state.Id, null, state.Id, satellite =>
        {
            var ephemeris = Fly(file.Reading, state, horizon);

            // What is made here must fit a mission that is read back.
            values += ephemeris.Segments.Sum(segment => segment.States.Count * (state.Row.Length + 1));
            file.Reading.Limits.RequireValues(file.Place, values);
            return satellite with { Ephemeris = ephemeris };
        }));
    }

    private static Ephemeris Fly(Reading reading, State state, Horizon horizon)
    {
        // A horizon of no length stands in for one that could not be read.
        if (!new EphemerisTable(reading).Add(state.Row, state.Place) || horizon.DurationSeconds == 0)
        {
            return new([]);
        }

        if (Math.Max((horizon.Start - state.Epoch).TotalDays, (state.Epoch - horizon.End).TotalDays) > MostDays)
        {
            reading.Report(state.Place.Problem(
                $"this state is over {MostDays} days from the horizon, too far to fly it", OrbitflowJson.FormatTime(state.Epoch)));
            return new([]);
        }

        var start = new EphemerisSegment(Frames.Eme2000, state.Epoch, [state.Row]);
        var flown = Ephemerides.Flown(start, (horizon.Start - state.Epoch).TotalSeconds, (horizon.End + Margin - state.Epoch).TotalSeconds);
        return new([EphemerisTable.Checked(reading, flown, state.Place)]);
    }

    [GeneratedRegex(
        @"^[^\S\n]*[0-9a-zA-Z]{2,8}[^\S\n]+[0-9]{9,10}(\.[0-9]*)?([^\S\n]+[-+.0-9eE]+){6}([^\S\n]+\S+){0,2}[^\S\n]*$",
        RegexOptions.Multiline)]
    private static partial Regex StateLine();

    private sealed record State(string Id, DateTimeOffset Epoch, double[] Row, Place Place);
}
