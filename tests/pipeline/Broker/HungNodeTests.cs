using Orbitflow.Hosting;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public sealed class HungNodeTests
{
    [Theory]
    [InlineData("amqp")]
    [InlineData("amqps")]
    public async Task ANodeThatNeverGreets_IsGivenUpByName(string scheme)
    {
        using var hung = new HungNode();
        var nodes = new NodeChooser(BusAddress.Parse($"{scheme}://127.0.0.1:{hung.Port}"));

        var fault = await Assert.ThrowsAsync<IOException>(() => nodes.ConnectAsync("test").WaitAsync(Wait.Patience));

        Assert.EndsWith($":{hung.Port} cannot be used: no answer within 10 s", fault.Message);
    }
}
