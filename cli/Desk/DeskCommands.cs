using System.CommandLine;

namespace Orbitflow.Cli.Desk;

/// <summary>The commands of the order desk.</summary>
internal static class DeskCommands
{
    public static IEnumerable<Command> All() =>
    [
        OrdersCommand.Create(), StatsCommand.Create(), BookingsCommand.Create(), WhatIfCommand.Create(), StapiCommands.Opportunities(),
        StapiCommands.Order(),
    ];
}
