namespace Orbitflow.Storage;

/// <summary>Lets callers that want the same thing at the same time share one load of it. Nothing is kept once the load ends.</summary>
internal sealed class SharedLoads
{
    private readonly Dictionary<string, Task> underWay = [];

    public Task<T> JoinAsync<T>(string key, Func<Task<T>> load)
    {
        lock (underWay)
        {
            if (!underWay.TryGetValue(key, out var loading))
            {
                loading = Task.Run(() => LoadAsync(key, load));
                underWay[key] = loading;
            }

            return (Task<T>)loading;
        }
    }

    private async Task<T> LoadAsync<T>(string key, Func<Task<T>> load)
    {
        try
        {
            return await load();
        }
        finally
        {
            lock (underWay)
            {
                underWay.Remove(key);
            }
        }
    }
}
