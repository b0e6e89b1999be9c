using System.Text;
using System.Text.RegularExpressions;
using MultiFit.Commands.Guarding;
using MultiFit.IO.Storage;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Clusters;

/// <summary>The file of --log-sql. It is written in place, so that a slow statement can be seen, and holds no secret.</summary>
internal sealed partial class SqlLog(Stream stream) : StreamWriter(stream, new UTF8Encoding(false))
{
    public static SqlLog Open(string flag, string path, OutputGuard guard)
    {
        guard.Check(new Output(flag, path) { Author = Authorship.SqlLog });
        return new(PendingPath.Naming(path, () => FileIdentity.IsStream(path)
            ? AtomicFile.OpenStream(path)
            : new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read)));
    }

    // A literal is escaped, so a secret shows only once it is decoded.
    public override void Write(string? value) => base.Write(Literal().Replace(value ?? "", literal =>
    {
        string text = literal.Groups["hex"].Success
            ? Sql.Unhex(literal.Groups["hex"].Value)
            : Escape().Replace(literal.Groups["text"].Value, escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");
        string clean = Secrets.Redact(text);
        return clean == text ? literal.Value : Sql.Quoted(clean);
    }));

    [GeneratedRegex(@"`[^`]*`|\bX'(?<hex>(?:[0-9A-Fa-f]{2})*)'|'(?<text>[^']*)'")]
    private static partial Regex Literal();

    [GeneratedRegex(@"\\u([0-9A-Fa-f]{4})")]
    private static partial Regex Escape();
}
