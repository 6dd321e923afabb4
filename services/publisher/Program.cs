using Orbitflow.Hosting;
using Orbitflow.Publisher;

return await ServiceHost.RunAsync(args, defaultPort: 5085, context => new PublisherService(context));
