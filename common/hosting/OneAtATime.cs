using System.Threading.Channels;

namespace Orbitflow.Hosting;

/// <summary>A lock that may be held across an await, and that needs no disposal.</summary>
internal sealed class OneAtATime
{
    private readonly Channel<bool> holder = Channel.CreateBounded<bool>(1);

    public async Task RunAsync(Func<Task> work, CancellationToken cancel = default)
    {
        await holder.Writer.WriteAsync(true, cancel);
        try
        {
            await work();
        }
        finally
        {
            holder.Reader.TryRead(out _);
        }
    }
}
