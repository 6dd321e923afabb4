using Orbitflow.Hosting;
using Orbitflow.Tasking;

return await ServiceHost.RunAsync(args, defaultPort: 5081, context => new TaskingService(context));
