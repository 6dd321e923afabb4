using Orbitflow.Graph;
using Orbitflow.Hosting;

return await ServiceHost.RunAsync(args, defaultPort: 5083, context => new GraphService(context));
