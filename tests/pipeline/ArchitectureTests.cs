using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Orbitflow.Tests;

public class ArchitectureTests
{
    public static TheoryData<string> Services => ["tasking", "access", "graph", "solver", "publisher"];

    [Theory]
    [MemberData(nameof(Services))]
    public void Service_ReferencesNoOtherService(string service) =>
        Assert.All(
            Reachable(ProjectOf(service)),
            project => Assert.Matches("^(common|contracts)", Path.GetRelativePath(Pinned.Repository, project)));

    [Theory]
    [InlineData("graph")]
    [InlineData("solver")]
    public void Planning_SharesNoLogicWithTheCheck(string service)
    {
        Assert.Contains(Reachable(ProjectOf("publisher")), IsFlight);
        Assert.DoesNotContain(Reachable(ProjectOf(service)), IsFlight);

        static bool IsFlight(string project) => project.EndsWith("Orbitflow.Flight.csproj", StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Services))]
    public void Engine_KnowsNoBusStoreClockOrLogger(string service)
    {
        var impure = new Regex(
            @"\b(MassTransit|RabbitMQ|Orbitflow\.(Hosting|Storage)|ILogger\w*|Console|Stopwatch|TimeProvider"
            + @"|UtcNow|DateTime(Offset)?\.Now|TickCount\w*|HttpClient"
            + @"|(File|Directory)\.[A-Z]\w+|Random\.Shared|Guid\.NewGuid)\b");
        var sources = Directory.GetFiles(
            Path.Combine(Pinned.Repository, "services", service, "Engine"), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(sources);
        Assert.Empty(
            sources.SelectMany(
                file => impure.Matches(File.ReadAllText(file)).Select(match => $"{Path.GetFileName(file)} uses {match.Value}")));
        Assert.Matches(impure, File.ReadAllText(Directory.GetFiles(Path.GetDirectoryName(ProjectOf(service)), "*Service.cs").Single()));
    }

    private static string ProjectOf(string service) =>
        Directory.GetFiles(Path.Combine(Pinned.Repository, "services", service), "*.csproj").Single();

    private static IEnumerable<string> Reachable(string project) => XDocument.Load(project).Descendants("ProjectReference")
        .Select(reference => Path.GetFullPath((string)reference.Attribute("Include"), Path.GetDirectoryName(project)))
        .SelectMany(referenced => Reachable(referenced).Prepend(referenced));
}
