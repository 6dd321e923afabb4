using System.Net;

namespace Orbitflow.Tests;

/// <summary>What can befall a replica set of three. With one member gone, events must be answered before it comes back.</summary>
internal sealed class StoreFaults(Cluster cluster, Ledger ledger, MongoServers mongo, Random random)
{
    public IEnumerable<Fault> All =>
    [
        new("kill the primary", () => LoseMemberAsync(primary: true, member => member.Kill(), member => member.StartAsync())),
        new("pause the primary", () => LoseMemberAsync(primary: true, member => member.Pause(), ResumeAsync)),
        new("pause a secondary", () => LoseMemberAsync(primary: false, member => member.Pause(), ResumeAsync)),
        new("lose the store's majority", LoseMajorityAsync),
        new("cut a service off from the store", CutAsync),
        .. mongo.Members.Exists(member => member.Disk is null) ? [] : new Fault[] { new("fill the primary's disk", FillDiskAsync) },
    ];

    private static Task ResumeAsync(MongoMember member)
    {
        member.Resume();
        return member.StartAsync();
    }

    private async Task LoseMemberAsync(bool primary, Action<MongoMember> strike, Func<MongoMember, Task> mendAsync)
    {
        var leader = await mongo.PrimaryAsync();
        var member = primary ? leader : mongo.Members.Except([leader]).ElementAt(random.Next(2));
        await ledger.PublishAsync();
        await Task.Delay(random.Next(100));
        strike(member);
        await ledger.PublishAsync();
        await ledger.PostAsync();
        await ledger.AnsweredAsync();
        await mendAsync(member);
    }

    private async Task LoseMajorityAsync()
    {
        var secondaries = mongo.Members.Except([await mongo.PrimaryAsync()]).ToList();
        secondaries.ForEach(member => member.Pause());
        var refused = ledger.NewEvent();
        var readiness = cluster.ReadinessSaysAsync("Publisher", HttpStatusCode.ServiceUnavailable, "the store is unavailable");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await ledger.PostOnceAsync(refused));
        await readiness;
        await ledger.PublishAsync();
        await Task.WhenAll(secondaries.Select(ResumeAsync));
        await ledger.PostAsync(refused);
    }

    private async Task CutAsync()
    {
        var service = Cluster.Names[random.Next(Cluster.Names.Length)];
        await ledger.PublishAsync();
        await Task.Delay(random.Next(100));
        cluster.Nodes[service].StoreWire.Cut = true;
        await ledger.PublishAsync();
        await cluster.ReadinessSaysAsync(service, HttpStatusCode.ServiceUnavailable, "the store is unavailable");
        await Task.Delay(random.Next(5000));
        cluster.Nodes[service].StoreWire.Cut = false;
    }

    /// <summary>A mongod goes on in the space that it has reserved, and exits once it needs more.</summary>
    private async Task FillDiskAsync()
    {
        var primary = await mongo.PrimaryAsync();
        primary.Disk.Fill();
        await ledger.PostAsync();
        await ledger.PublishAsync();
        await ledger.AnsweredAsync();

        // A checkpoint needs space, so this is unlikely to be answered.
        await Record.ExceptionAsync(() => mongo.RunAsync(new("fsync", 1)));
        await ledger.PostAsync();
        await ledger.AnsweredAsync();
        primary.Kill();
        primary.Disk.Free();
        await primary.StartAsync();
    }
}
