namespace Orbitflow.Tests;

/// <summary>Ground systems on the libraries that users run in JavaScript.</summary>
internal static class NodeClient
{
    /// <summary>Skips the test if the libraries are not installed.</summary>
    public static string Script(string name)
    {
        var client = Path.Combine(Pinned.Repository, "tests", "pipeline", "Broker", "NodeClient");
        Assert.SkipUnless(Directory.Exists(Path.Combine(client, "node_modules")), $"Needs Node.js, and `npm install` in {client}.");
        return Path.Combine(client, name);
    }
}
