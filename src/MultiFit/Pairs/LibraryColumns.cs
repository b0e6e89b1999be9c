using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.Runtime;
using MultiFit.Text;
using static System.FormattableString;

namespace MultiFit.Pairs;

/// <summary>Checks columns that are in memory already, and opens them for pairs.</summary>
internal static class LibraryColumns
{
    /// <summary>Columns with no name get that of their place: x1, x2 and so on.</summary>
    public static InProcessPairsEngine Open(IReadOnlyList<Column> columns, PairsOptions options, CancellationToken cancellation)
    {
        PairLimit.Check(columns.Count, hasTarget: options.Target is not null);
        Column[] named = [.. columns.Select(Named)];
        var names = new HashSet<string>(StringComparer.Ordinal);
        int rows = named[0].Values.Length;
        foreach ((ColumnInfo info, ReadOnlyMemory<double> values) in named)
        {
            if (!names.Add(info.Name))
                throw new InputException($"Column '{info.Name}' is given twice.");
            if (values.Length != rows)
                throw new InputException(Invariant($"Column '{info.Name}' has {values.Length:N0} rows, not {rows:N0}."));
        }

        if (options.Target is { } target && !names.Contains(target))
            throw new InputException($"The target '{target}' is none of the columns.{Spelling.Suggest(target, names)}");
        var census = new ColumnCensus[named.Length];
        new Workers(options.Threads, cancellation).For((long)rows * named.Length).Each(named.Length, i =>
        {
            ColumnRole role = named[i].Info.Name == options.Target ? ColumnRole.Target : ColumnRole.Found;
            census[i] = InProcessPairsEngine.CensusOf(named[i]) with { Role = role };
        });
        return new InProcessPairsEngine(census, [.. named.Select(column => column.Values)], rows, options.Threads);
    }

    private static Column Named(Column column, int place) =>
        column.Info.Name.Length > 0 ? column : column with { Info = column.Info with { Name = Invariant($"x{place + 1}") } };
}
