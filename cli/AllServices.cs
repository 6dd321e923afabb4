using Orbitflow.Access;
using Orbitflow.Graph;
using Orbitflow.Hosting;
using Orbitflow.Publisher;
using Orbitflow.Solver;
using Orbitflow.Storage;
using Orbitflow.Tasking;

namespace Orbitflow.Cli;

/// <summary>The whole system, in the order that an event passes through it. Only the command line knows all five services.</summary>
internal static class AllServices
{
    public static OrderedDictionary<string, Func<ServiceContext, Service>> ByName(Func<RunSettings>? settings = null) => new()
    {
        ["tasking"] = context => new TaskingService(context, settings),
        ["access"] = context => new AccessService(context),
        ["graph"] = context => new GraphService(context),
        ["solver"] = context => new SolverService(context),
        ["publisher"] = context => new PublisherService(context),
    };
}
