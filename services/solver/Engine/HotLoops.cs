using System.Reflection;
using System.Runtime.CompilerServices;
using Orbitflow.Solver.Routing;

namespace Orbitflow.Solver;

/// <summary>The route search's inner loops ask for full optimisation, and so are never compiled ahead.</summary>
public static class HotLoops
{
    private const BindingFlags Own =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] Holders =
    [
        typeof(NodeValues), typeof(AntennaCosts), typeof(LiveNodes), typeof(CostToGoTable), typeof(Successors), typeof(LabelSearch),
        typeof(BeamDominance), typeof(LabelSteps), typeof(LabelTree), typeof(RelaxedRoute),
    ];

    /// <summary>Compiles them now. On a core that is idle, this takes a few tenths of a second off a process's first solve.</summary>
    public static void Compile()
    {
        var methods = Holders.SelectMany(type => type.GetMethods(Own));
        foreach (var method in methods.Where(each => each.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)))
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
