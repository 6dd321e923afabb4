using System.Globalization;
using System.Text;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>One satellite's attitude as a CCSDS Attitude Ephemeris Message (504.0-B-2), in key-value notation.</summary>
internal static class AttitudeMessage
{
    private const double StepSeconds = 1;

    /// <summary>Records nearer than this would make a reader's rates noisy.</summary>
    private const double LeastStepSeconds = 0.1;

    public static void Write(Stream stream, SatelliteFlight flight, DateTimeOffset? from, DateTimeOffset? to)
    {
        var (horizon, satellite) = (flight.Mission.Horizon, flight.Satellite);
        var path = new BoresightPath(flight);
        var all = Records(flight, path).ToList();

        // It reaches to the records on either side of the range, so that all of it can be interpolated.
        var first = Math.Max(0, all.FindLastIndex(record => horizon.At(record.Seconds) <= from));
        var last = all.FindIndex(record => horizon.At(record.Seconds) >= to) is >= 0 and var found ? found : all.Count - 1;
        var records = all[first..(Math.Max(first, last) + 1)];
        string Time(double seconds) =>
            horizon.At(seconds).UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff", CultureInfo.InvariantCulture);
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            CCSDS_AEM_VERS = 2.0
            COMMENT Mission {Ascii(flight.Mission.Id)}, revision {flight.Mission.Revision}
            CREATION_DATE = {Time(horizon.SecondsTo(flight.Mission.Clock ?? horizon.Start))}
            ORIGINATOR = ORBITFLOW

            META_START
            COMMENT The boresight is body +Z, and the body never turns about it.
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
    private static string Ascii(string text) => string.Concat(text.Take(200).Select(each => each is >= ' ' and <= '~' ? each : '_'));

    private static IEnumerable<(double Seconds, Rotation Attitude)> Records(SatelliteFlight flight, BoresightPath path)
    {
        var pointing = path.FirstPointing ?? new(0, 0, 1);
        var attitude = Rotation.Between(new(0, 0, 1), pointing);
        var piece = 0;
        foreach (var seconds in Moments(flight, path))
        {
            while (piece + 1 < path.Pieces.Count && path.Pieces[piece + 1].StartSeconds <= seconds)
            {
                piece++;
            }

            var own = path.Pieces.ElementAtOrDefault(piece);
            var next = own?.StartSeconds <= seconds ? own.PointingAt(Math.Min(seconds, own.EndSeconds)) : pointing;
            attitude = Rotation.Between(pointing, next).After(attitude);
            pointing = next;
            yield return (seconds, attitude);
        }
    }

    /// <summary>The ends of the horizon and of each activity, and each step of the time in which the boresight moves.</summary>
    private static List<double> Moments(SatelliteFlight flight, BoresightPath path)
    {
        double[] exact =
        [
            .. flight.Activities.Where(each => each.TurnsBody).SelectMany(each => new[] { each.StartSeconds, each.EndSeconds })
                .Append(0).Append(flight.Mission.Horizon.DurationSeconds).Distinct().Order(),
        ];
        static IEnumerable<double> Steps(PathPiece piece)
        {
            var first = (int)Math.Floor(piece.StartSeconds / StepSeconds);
            return Enumerable.Range(first, (int)Math.Ceiling(piece.EndSeconds / StepSeconds) - first + 1)
                .Select(step => step * StepSeconds);
        }

        bool IsClear(double seconds) =>
            exact.IndexFrom(seconds - LeastStepSeconds) is var near && (near == exact.Length || exact[near] > seconds + LeastStepSeconds);
        return [.. path.Pieces.SelectMany(Steps).Where(IsClear).Union(exact).Order()];
    }
}
