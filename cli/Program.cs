using System.CommandLine;

return await new RootCommand("Plans imaging and downlinks for a fleet of satellites.").Parse(args).InvokeAsync();
