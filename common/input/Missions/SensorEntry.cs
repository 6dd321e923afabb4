using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A satellite's <c>camera</c> and <c>duty</c>.</summary>
internal static class SensorEntry
{
    /// <summary>Every roll is a node of the graph, so a step far finer than the field of view would only multiply them.</summary>
    private const int MostRollsInView = 100;

    private static readonly string[] CameraFields =
        ["fieldOfViewDeg", "pixelMicroradians", "megabytesPerSecond", "minSweepSeconds", "maxSweepSeconds", "rollStepDeg"];

    public static Camera? ReadCamera(Fields satellite)
    {
        if (satellite.Object("camera", CameraFields) is not { } fields)
        {
            return null;
        }

        var camera = new Camera
        {
            FieldOfViewDeg = fields.Number("fieldOfViewDeg", Bounds.Between(0.001, 179, "degrees")),
            PixelMicroradians = fields.Number("pixelMicroradians", Bounds.Positive),
            MegabytesPerSecond = fields.Number("megabytesPerSecond", Bounds.Positive),
            MinSweepSeconds = fields.Number("minSweepSeconds", Bounds.Duration),
            MaxSweepSeconds = fields.Number("maxSweepSeconds", Bounds.PositiveDuration),
            RollStepDeg = fields.Number("rollStepDeg", Bounds.Positive),
        };
        fields.RequireAtMost("minSweepSeconds", camera.MinSweepSeconds, "maxSweepSeconds", camera.MaxSweepSeconds ?? 120);
        if (fields.Sound && camera.RollStepDeg < camera.FieldOfViewDeg / MostRollsInView)
        {
            fields.Report("rollStepDeg", $"must be at least fieldOfViewDeg / {MostRollsInView}");
        }

        return camera;
    }

    public static Duty? ReadDuty(Fields satellite)
    {
        if (satellite.Object("duty", ["seconds", "perSeconds"]) is not { } fields)
        {
            return null;
        }

        var duty =
            new Duty(fields.RequiredNumber("seconds", Bounds.Duration), fields.RequiredNumber("perSeconds", Bounds.PositiveDuration));
        fields.RequireAtMost("seconds", duty.Seconds, "perSeconds", duty.PerSeconds);
        return duty;
    }

    public static IReadOnlyList<Horizon>? ReadRecentImaging(Fields fields) => fields["recentImaging"] is null
        ? null
        : fields.Objects("recentImaging", ["start", "end"], image => new Horizon(image.RequiredTime("start"), image.RequiredTime("end")));
}
