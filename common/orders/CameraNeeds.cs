using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>Some limits of an order can be judged only from a figure that a camera need not state.</summary>
internal static class CameraNeeds
{
    /// <summary>The camera's field that the order needs and the camera lacks. Null if it lacks none.</summary>
    public static string? MissingField(Camera? camera, Target order) =>
        (camera?.PixelMicroradians is null && order.MaxGsdMeters is not null) || CannotCompareScales(camera, order) ? "pixelMicroradians"
        : camera?.FieldOfViewDeg is null && order.RadiusKm > 0 ? "fieldOfViewDeg"
        : null;

    /// <summary>Whether the order limits how the views of a stereo set differ in scale, and the camera states no pixel size.</summary>
    public static bool CannotCompareScales(Camera? camera, Target order) =>
        camera?.PixelMicroradians is null && order.Stereo?.MaxScaleRatio is not null;
}
