using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>Makes segments of an ephemeris from what files give in place of a plain table of states.</summary>
public static class Ephemerides
{
    /// <summary>At this step, interpolation follows a low orbit within 3 m.</summary>
    private const double TabulatedStepSeconds = 240;
    private const double SameMomentSeconds = 1e-6;

    /// <summary>
    /// The segment over exactly these seconds of its own. Where an end falls between rows, or a moment past the last, it gets
    /// a state made from the rows around it, and the result is in TEME.
    /// </summary>
    public static EphemerisSegment Clipped(EphemerisSegment segment, double fromSeconds, double untilSeconds)
    {
        var rows = segment.States
            .Where(row => row[0] > fromSeconds - SameMomentSeconds && row[0] < untilSeconds + SameMomentSeconds)
            .ToList();
        var lacksStart = rows.Count == 0 || rows[0][0] > fromSeconds + SameMomentSeconds;
        var lacksEnd = rows.Count == 0 || rows[^1][0] < untilSeconds - SameMomentSeconds;
        if (!lacksStart && !lacksEnd)
        {
            return segment with { States = rows };
        }

        var inTeme = InTeme(segment with { States = rows });
        return inTeme with { States = [.. lacksStart ? RowAt(fromSeconds) : [], .. inTeme.States, .. lacksEnd ? RowAt(untilSeconds) : []] };

        double[][] RowAt(double seconds) => EphemerisPropagator.TryState(segment, seconds, out var state) ? [RowOf(seconds, state)] : [];
    }

    /// <summary>The same states in TEME. The segment may also be in a frame of date.</summary>
    public static EphemerisSegment InTeme(EphemerisSegment segment) => new(Frames.Teme, segment.Epoch,
    [
        .. segment.States.Select(row =>
            RowOf(row[0], Frames.ToTeme(segment.Frame, EphemerisPropagator.StateOf(row), segment.Epoch, row[0]))),
    ]);

    /// <summary>
    /// Flies the one state of <paramref name="start"/> over these seconds under the zonal terms J2 to J4, with no drag.
    /// The table ends early if the orbit meets the ground.
    /// </summary>
    public static EphemerisSegment Flown(EphemerisSegment start, double fromSeconds, double untilSeconds)
    {
        var first = InTeme(start).States[0];
        var state = ZonalGravity.Fly(EphemerisPropagator.StateOf(first), fromSeconds - first[0]);
        var rows = new List<double[]>();
        for (var seconds = fromSeconds; seconds < untilSeconds + TabulatedStepSeconds; seconds += TabulatedStepSeconds)
        {
            if (!(state.PositionKm.Length > Earth.EquatorialRadiusKm))
            {
                break;
            }

            rows.Add(RowOf(seconds, state));
            state = ZonalGravity.Fly(state, TabulatedStepSeconds);
        }

        return new(Frames.Teme, start.Epoch, rows);
    }

    /// <summary>To the micrometre: further digits would only lengthen the stored mission.</summary>
    private static double[] RowOf(double seconds, OrbitState state)
    {
        var (position, velocity) = state;
        double[] values = [position.X, position.Y, position.Z, velocity.X, velocity.Y, velocity.Z];
        return [seconds, .. values.Select(value => Math.Round(value, 9))];
    }
}
