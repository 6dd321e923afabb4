using Orbitflow.Hosting;
using Orbitflow.Solver;

return await ServiceHost.RunAsync(args, defaultPort: 5084, context => new SolverService(context));
