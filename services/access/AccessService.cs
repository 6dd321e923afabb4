using System.Runtime.CompilerServices;
using MassTransit;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Contracts.Messages;
using Orbitflow.Hosting;
using Orbitflow.Storage;

namespace Orbitflow.Access;

/// <summary>Finds the windows of a batch of satellites, reusing whatever the event did not touch.</summary>
public sealed class AccessService(ServiceContext service) : Service, IConsumer<FindWindows>, IMessageHandler<FindWindows>
{
    /// <summary>The batches of one run share its site index.</summary>
    private readonly ConditionalWeakTable<Mission, Sites> sitesByMission = [];

    public override string Name => "access";

    private ArtifactStore Artifacts => service.Store.Artifacts;

    public override void Consume(IReceiveEndpointConfigurator queue) => queue.Instance(this);

    public Task Consume(ConsumeContext<FindWindows> context) => HandleAsync(context.Message);

    Task IMessageHandler<FindWindows>.HandleAsync(FindWindows message) => HandleAsync(message);

    private Task HandleAsync(FindWindows message) =>
        service.RunStepAsync(message.Mission, message.Run, Stage.Access, message.Batch, FindAsync);

    private async Task<StepResult> FindAsync(StepLease lease)
    {
        var mission = await Artifacts.GetMissionAsync(lease.Run.MissionArtifact);
        var sites = sitesByMission.GetValue(mission, each => new(each));
        var previous = lease.Run is { FrozenUntil: not null, Previous: { } published }
            ? await service.Store.GetRunAsync(lease.Run.Mission, published.Run)
            : null;
        var updated = 0;
        var result = await service.ForEachSatelliteAsync(lease, mission, index => sites.KeyOf(mission.Satellites[index]), async index =>
        {
            if (previous is null || await EarlierAsync(previous, mission, index) is not var (earlier, earlierMission))
            {
                return sites.Engine.Value.Find(mission.Satellites[index]);
            }

            Interlocked.Increment(ref updated);
            return sites.Engine.Value.Update(mission.Satellites[index], earlier, earlierMission);
        });
        var looksAhead = lease.Step.Batch == 0 && mission.Planning.LookaheadSeconds > 0;
        return result with { Updated = updated, LaterChances = looksAhead ? await LookAheadAsync(mission, previous) : null };
    }

    private async Task<ArtifactRef> LookAheadAsync(Mission mission, RunRecord? previous)
    {
        (Mission, LaterChances)? earlier = null;
        try
        {
            earlier = previous?.LaterChances is { } stored
                ? (await Artifacts.GetMissionAsync(previous.MissionArtifact), await Artifacts.GetAsync<LaterChances>(stored))
                : null;
        }
        catch (ArtifactDamagedException damage)
        {
            await Artifacts.DiscardAsync(damage.Artifact);
        }

        return await Artifacts.AddAsync("laterchances", Lookahead.Find(mission, earlier));
    }

    /// <summary>The previous run's windows for the satellite, if its orbit, the horizon and the engine are still the same.</summary>
    private async Task<(SatelliteWindows, Mission)?> EarlierAsync(RunRecord previous, Mission mission, int index)
    {
        try
        {
            var earlier = await Artifacts.GetMissionAsync(previous.MissionArtifact);
            var windows = previous.Windows.ElementAtOrDefault(index);
            var sameOrbit = windows is not null
                && earlier.Horizon == mission.Horizon
                && windows.Key == sitesByMission.GetValue(earlier, each => new(each)).KeyOf(mission.Satellites[index]);
            return sameOrbit ? (await Artifacts.GetAsync<SatelliteWindows>(windows!), earlier) : null;
        }
        catch (ArtifactDamagedException)
        {
            return null;
        }
    }

    private sealed class Sites(Mission mission)
    {
        private readonly Lazy<byte[]> fingerprint = new(() => AccessEngine.SitesFingerprint(mission));

        public Lazy<AccessEngine> Engine { get; } = new(() => new(mission));

        public string KeyOf(Satellite satellite) =>
            ArtifactRef.KeyFor($"windows{AccessEngine.Version}", fingerprint.Value, AccessEngine.SatelliteFingerprint(satellite));
    }
}
