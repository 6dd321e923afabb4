using System.Globalization;
using System.Text;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>One satellite's attitude as a CCSDS Attitude Ephemeris Message (504.0-B-2), in key-value notation.</summary>
internal static class AttitudeMessage
{
    private const double StepSeconds = 1;
    private const double RestStepSeconds = 10;

    /// <summary>Records nearer than this would make a reader's rates noisy.</summary>
    private const double LeastStepSeconds = 0.1;

    public static void Write(Stream stream, SatelliteFlight flight, DateTimeOffset? from, DateTimeOffset? to)
    {
        var (horizon, satellite) = (flight.Mission.Horizon, flight.Satellite);
        var path = AttitudePath.Of(flight);
        var all = Records(flight, path).ToList();

        // It reaches to the records on either side of the range, so that all of it can be interpolated.
        var first = Math.Max(0, all.FindLastIndex(record => horizon.At(record.Seconds) <= from));
        var last = all.FindIndex(record => horizon.At(record.Seconds) >= to) is >= 0 and var found ? found : all.Count - 1;
        // Readers need two records to interpolate between, even for a range of one moment.
        first = Math.Min(first, all.Count - 2);
        var records = all[first..(Math.Max(first + 1, last) + 1)];
        string Time(double seconds) =>
            horizon.At(seconds).UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff", CultureInfo.InvariantCulture);
        var axes = flight.Body is null ? "the body never turns about it" : "+X is along the ground track while it images";
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            CCSDS_AEM_VERS = 2.0
            COMMENT Mission {Ascii(flight.Mission.Id)}, revision {flight.Mission.Revision}
            CREATION_DATE = {Time(horizon.SecondsTo(flight.Mission.Clock ?? horizon.Start))}
            ORIGINATOR = ORBITFLOW

            META_START
            COMMENT The boresight is body +Z, and {axes}.
            COMMENT Activities start and end within {Math.Ceiling(path.MostErrorDeg * 1000) / 1000} deg of their line of sight.
            COMMENT Slews that begin or end with a jump in rate: {path.RateJumps}.
            OBJECT_NAME = {Ascii(satellite.Label())}
            OBJECT_ID = {Ascii(satellite.Id)}
            CENTER_NAME = EARTH
            REF_FRAME_A = TEME
            REF_FRAME_B = SC_BODY_1
            TIME_SYSTEM = UTC
            START_TIME = {Time(records[0].Seconds)}
            STOP_TIME = {Time(records[^1].Seconds)}
            ATTITUDE_TYPE = QUATERNION
            INTERPOLATION_METHOD = LINEAR
            INTERPOLATION_DEGREE = 1
            META_STOP

            DATA_START
            """).ReplaceLineEndings("\n"));
        foreach (var (seconds, ((x, y, z), scalar)) in records)
        {
            text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Time(seconds)} {x:F12} {y:F12} {z:F12} {scalar:F12}"));
        }

        text.WriteLine("DATA_STOP");
    }

    /// <summary>A line of the message holds at most 254 printable ASCII characters.</summary>
    public static string Ascii(string text) => string.Concat(text.Take(200).Select(each => each is >= ' ' and <= '~' ? each : '_'));

    private static IEnumerable<(double Seconds, Orientation Attitude)> Records(SatelliteFlight flight, AttitudePath path)
    {
        var (attitude, piece) = (path.FirstAttitude, 0);
        foreach (var seconds in Moments(flight, path))
        {
            while (piece + 1 < path.Pieces.Count && path.Pieces[piece + 1].StartSeconds <= seconds)
            {
                piece++;
            }

            var own = path.Pieces.ElementAtOrDefault(piece);
            var next = own?.StartSeconds <= seconds ? own.AttitudeAt(Math.Min(seconds, own.EndSeconds)) : attitude;

            // Each record is turned on from the last, so that its sign never flips.
            attitude = flight.Body is null
                ? Orientation.Least(attitude.Boresight, next.Boresight).After(attitude)
                : attitude.Turned(attitude.AxisTo(next), attitude.AngleDegTo(next));
            yield return (seconds, attitude);
        }
    }

    /// <summary>The ends of the horizon and of each activity, and each step of the time in which the boresight moves.</summary>
    private static List<double> Moments(SatelliteFlight flight, AttitudePath path)
    {
        double[] exact =
        [
            .. path.Activities.SelectMany(each => new[] { each.StartSeconds, each.EndSeconds })
                .Append(0).Append(flight.Mission.Horizon.DurationSeconds).Distinct().Order(),
        ];
        static IEnumerable<double> Steps(PathPiece piece)
        {
            var stepSeconds = piece.IsRest ? RestStepSeconds : StepSeconds;
            var first = (int)Math.Floor(piece.StartSeconds / stepSeconds);
            return Enumerable.Range(first, (int)Math.Ceiling(piece.EndSeconds / stepSeconds) - first + 1)
                .Select(step => step * stepSeconds);
        }

        bool IsClear(double seconds) =>
            exact.IndexFrom(seconds - LeastStepSeconds) is var near && (near == exact.Length || exact[near] > seconds + LeastStepSeconds);
        return [.. path.Pieces.SelectMany(Steps).Where(IsClear).Union(exact).Order()];
    }
}
