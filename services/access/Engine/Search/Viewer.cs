using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Access;

/// <summary>A satellite in one of its modes, with its own limits on images. None of them bears on a contact.</summary>
internal sealed record Viewer(Satellite Satellite, string? ModeName = null, OffNadirCone? Cone = null, LookDirection? Direction = null)
{
    public ImagingMode? Mode { get; } = ModeView.ModeOf(Satellite, ModeName);

    public static Viewer OfContacts(Satellite satellite) => new(satellite);

    public static Viewer OfImages(Satellite satellite, string? mode)
    {
        var inMode = ModeView.InMode(satellite, mode);
        return new(inMode, mode, OffNadirCone.Of(inMode), LookDirection.Of(inMode));
    }

    public bool MayUse(Site site) => site.Satellites?.Contains(Satellite.Id) != false
        && (site is not Target target || (ModeView.ShareOf(target, ModeName) is not null && Resolution.CanTake(Satellite.Camera, target)));
}
