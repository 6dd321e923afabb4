using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>The one list of what windows depend on. A new limit adds its fields here.</summary>
internal static class Fingerprints
{
    public static byte[] OfSites(Mission mission) => SHA256.HashData(Bytes(writer =>
    {
        writer.Write(mission.Horizon.Start.UtcTicks);
        writer.Write(mission.Horizon.End.UtcTicks);
        writer.Write(mission.Targets.Count);
        foreach (var site in mission.Targets.Concat<Site>(mission.Stations))
        {
            Write(writer, site);
        }
    }));

    public static byte[] OfSatellite(Satellite satellite) => SHA256.HashData(Bytes(writer =>
    {
        writer.Write(satellite.Id);
        writer.Write(satellite.MaxOffNadirDeg ?? 180);
        writer.Write(satellite.Power is not null);
        WriteAny(writer, satellite.MinOffNadirDeg, satellite.LookSide, satellite.MaxSquintDeg, satellite.Camera);
        WriteAny(writer, satellite.Modes);
        if (satellite.Kepler is var (epoch, axis, eccentricity, inclination, node, perigee, anomaly))
        {
            writer.Write(epoch.UtcTicks);
            Write(writer, axis, eccentricity, inclination, node, perigee, anomaly);
        }
        else if (ElementSet.Of(satellite) is { } set)
        {
            writer.Write(set.Epoch.UtcTicks);
            Write(writer, set.RevolutionsPerDay, set.Eccentricity, set.InclinationDeg, set.RaanDeg, set.ArgumentOfPerigeeDeg);
            Write(writer, set.MeanAnomalyDeg, set.BStar);
        }
        else
        {
            writer.Write(JsonSerializer.SerializeToUtf8Bytes(satellite.Ephemeris, OrbitflowJson.Compact));
        }
    }));

    public static bool GiveSameWindows(Site one, Site other) =>
        ReferenceEquals(one, other) || Bytes(writer => Write(writer, one)).SequenceEqual(Bytes(writer => Write(writer, other)));

    private static void Write(BinaryWriter writer, Site site)
    {
        Write(writer, site.Lat, site.Lon, site.AltitudeMeters, site.MinElevationDeg, site.MaxElevationDeg);
        Write(writer, site.MinAzimuthDeg ?? 0, site.MaxAzimuthDeg ?? 360);
        writer.Write(site.Start?.UtcTicks ?? long.MinValue);
        writer.Write(site.End?.UtcTicks ?? long.MaxValue);
        writer.Write(site.Satellites?.Count ?? -1);
        foreach (var satellite in site.Satellites ?? [])
        {
            writer.Write(satellite);
        }

        if (site is Target target)
        {
            Write(writer, target.MinSunElevationDeg, target.MaxSunElevationDeg);
            WriteAny(writer, target.MinOffNadirDeg, target.MaxOffNadirDeg, target.LookSide, target.MaxSquintDeg, target.Pass);
            WriteAny(writer, target.LocalHours, target.MaxGsdMeters, target.RadiusKm, target.Stereo?.MaxScaleRatio);
            WriteAny(writer, target.Area, target.SampleKm);
            WriteAny(writer, target.Modes?.Keys);
        }
        else if (site is Station station)
        {
            writer.Write(station.HorizonMask?.Count ?? 0);
            Write(writer, [.. (station.HorizonMask ?? []).SelectMany(point => point)]);
            WriteAny(writer, station.Tle, station.Omm, station.Kepler, station.MaxRangeKm);
        }
    }

    private static void Write(BinaryWriter writer, params ReadOnlySpan<double> values) =>
        writer.Write(MemoryMarshal.AsBytes(values));

    /// <summary>Nothing for a group that is not set, so a mission with none of them has the keys that it always had.</summary>
    private static void WriteAny(BinaryWriter writer, params ReadOnlySpan<object?> group)
    {
        foreach (var value in group)
        {
            if (value is not null)
            {
                writer.Write(JsonSerializer.SerializeToUtf8Bytes(group.ToArray(), OrbitflowJson.Compact));
                return;
            }
        }
    }

    private static ReadOnlySpan<byte> Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.GetBuffer().AsSpan(0, (int)stream.Length);
    }
}
