using Orbitflow.Access;
using Orbitflow.Hosting;

return await ServiceHost.RunAsync(args, defaultPort: 5082, context => new AccessService(context));
