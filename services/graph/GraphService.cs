using System.Text;
using MassTransit;
using Orbitflow.Artifacts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Graph;

/// <summary>Builds the graphs of a batch of satellites from their windows.</summary>
public sealed class GraphService(ServiceContext service) : Service, IConsumer<BuildGraphs>, IMessageHandler<BuildGraphs>
{
    internal static readonly string Kind = $"graph{GraphEngine.Version}";

    public override string Name => "graph";

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public Task Consume(ConsumeContext<BuildGraphs> context) => HandleAsync(context.Message);

    Task IMessageHandler<BuildGraphs>.HandleAsync(BuildGraphs message) => HandleAsync(message);

    private Task HandleAsync(BuildGraphs message) =>
        service.RunStepAsync(message.Mission, message.Run, Stage.Graph, message.Batch, BuildAsync);

    private async Task<StepResult> BuildAsync(StepLease lease)
    {
        var artifacts = service.Store.Artifacts;
        var mission = await artifacts.GetMissionAsync(lease.Run.MissionArtifact);
        var batchWindows = lease.Run.Step(Stage.Access, lease.Step.Batch).Outputs;
        var fingerprint = ArtifactRef.Digest(GraphEngine.Fingerprint(mission));
        var engine = new Lazy<GraphEngine>(() => new(mission));
        var earlier = await EarlierGraphs.OfAsync(service.Store, lease.Run, mission);
        return await service.ForEachSatelliteAsync(
            lease,
            mission,
            index => earlier?.KeyIfUnchanged(index, WindowsOf(index)) ?? ArtifactRef.KeyFor(
                Kind,
                Encoding.ASCII.GetBytes(WindowsOf(index).Key),
                fingerprint,
                GraphEngine.Fingerprint(mission.Satellites[index])),
            async index => engine.Value.Build(mission.Satellites[index], await artifacts.GetAsync<SatelliteWindows>(WindowsOf(index))),
            readAhead: indexes => artifacts.GetAllAsync<SatelliteWindows>(indexes.Select(WindowsOf)));

        ArtifactRef WindowsOf(int index) => batchWindows[index - lease.FirstSatellite()];
    }
}
