using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>The equator mission with names that a page, a spreadsheet or a file system could mistake for instructions.</summary>
internal static class HostileMission
{
    public const string Markup = "</script><img src=x onerror=\"document.title='run'\"><!--";
    public const string Formula = "=cmd|' /C calc'!A0";
    public const string Climbing = "../../up";

    public static readonly Mission Mission = Equator.Mission with
    {
        Satellites =
            [A with { Id = Formula, Name = Markup, Power = new() { CapacityWattHours = 50, SolarWatts = 10, DownlinkWatts = 200 } }],
        Stations = [Equator.Mission.Stations[0] with { Id = Climbing, Name = Markup }],
        Targets =
        [
            TargetUnder(Markup, 200, score: 9) with { Name = Formula },
            TargetUnder("rival", 400, score: 5) with { Name = Markup, Start = At(395), End = At(405) },
            TargetUnder("loser", 400, score: 1) with { Name = "São Tomé", Lat = 2, Start = At(395), End = At(405) },
            TargetUnder("north", 1400) with { Lat = 60 },
        ],
    };
}
