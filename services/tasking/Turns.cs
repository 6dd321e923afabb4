namespace Orbitflow.Tasking;

/// <summary>Runs the work for one key in the order of the calls, and the work for different keys side by side.</summary>
internal sealed class Turns
{
    private readonly Dictionary<string, Task> last = [];

    public async Task<T> TakeAsync<T>(string key, Func<Task<T>> work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task before;
        lock (last)
        {
            before = last.GetValueOrDefault(key, Task.CompletedTask);
            last[key] = done.Task;
        }

        try
        {
            await before.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            return await work();
        }
        finally
        {
            done.SetResult();
            lock (last)
            {
                if (last.GetValueOrDefault(key) == done.Task)
                {
                    last.Remove(key);
                }
            }
        }
    }
}
