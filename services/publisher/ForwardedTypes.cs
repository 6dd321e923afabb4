using System.Runtime.CompilerServices;
using Orbitflow.Publisher;

[assembly: TypeForwardedTo(typeof(Reason))]
