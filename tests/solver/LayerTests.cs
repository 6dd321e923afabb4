using NetArchTest.Rules;

namespace Orbitflow.Solver.Tests;

/// <summary>The solver's namespaces form a ladder, so no two of them can depend on each other.</summary>
public class LayerTests
{
    private const string Root = "Orbitflow.Solver";

    /// <summary>Lowest first. The root namespace holds the public contract, which is below them all, and the entry points, above.</summary>
    private static readonly string[] Ladder =
    [
        .. from name in (string[])["Model", "Plans", "Compatibility", "Routing", "Pricing", "Annealing", "Branching", "Milp", "Search"]
           select $"{Root}.{name}",
    ];

    private static readonly string[] EntryPoints =
        [.. from type in (Type[])[typeof(SolverEngine), typeof(SolverService), typeof(HotLoops)] select type.FullName];

    public static TheoryData<string> Layers => [.. Ladder];

    private static Types Solver => Types.InAssembly(typeof(SolverEngine).Assembly);

    [Theory]
    [MemberData(nameof(Layers))]
    public void ANamespace_UsesOnlyThoseBelowIt(string layer)
    {
        string[] above = [.. Ladder.SkipWhile(each => each != layer).Skip(1), .. EntryPoints];

        Assert.NotEmpty(Solver.That().ResideInNamespace(layer).GetTypes());
        Assert.Empty(Solver.That().ResideInNamespace(layer).And().HaveDependencyOnAny(above).GetTypes().Select(type => type.FullName));
    }

    [Fact]
    public void OutsideTheLadder_OnlyTheEntryPointsUseIt()
    {
        var users = Solver.That().HaveDependencyOnAny(Ladder).GetTypes().Select(type => type.ReflectionType)
            .Where(type => !Ladder.Contains(type.Namespace) && !type.IsNested);

        Assert.Equal([typeof(HotLoops), typeof(SolverEngine)], users.OrderBy(type => type.Name));
    }
}
