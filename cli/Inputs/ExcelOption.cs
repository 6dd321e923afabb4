using System.CommandLine;
using System.Text;

namespace Orbitflow.Cli.Inputs;

/// <summary>Excel reads a CSV in the machine's own code page unless it starts with a byte order mark, which trips other programs.</summary>
internal sealed class ExcelOption : Option<bool>
{
    public ExcelOption()
        : base("--excel", "--bom") =>
        Description = "Start each CSV with a UTF-8 byte order mark, so that Excel shows names in any script rightly.";

    public string MarkFor(ParseResult command) => command.GetValue(this) ? "\uFEFF" : "";

    public Action<Stream> Marked(ParseResult command, Action<Stream> write) => stream =>
    {
        stream.Write(Encoding.UTF8.GetBytes(MarkFor(command)));
        write(stream);
    };
}
