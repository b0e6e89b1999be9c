using MultiFit.IO;
using MultiFit.Model;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Choosing;

/// <summary>What a result says of how its rows were chosen and changed. It holds no secret.</summary>
internal static class ChosenRows
{
    /// <summary>What each finding's condition must repeat.</summary>
    public static RowScope Scope(TableRequest request, IResolvedTable table)
    {
        string[] names = [.. table.KeyColumns.Select(column => column.Name)];
        IEnumerable<(string, string?)> PartsOf(string? key) => names.Zip(CompoundKeys.Split(key, names.Length));
        return new(FilterOf(request), request.ByFile, names.Length > 0 ? PartsOf : null);
    }

    /// <summary>The filter and the compensation, if any, as a summary and a report state them.</summary>
    public static IEnumerable<(string Name, string Value)> Settings(TableRequest request)
    {
        if (FilterOf(request) is { } filter)
            yield return ("Where", filter);
        if (request.SpilloverFile is { } matrix)
            yield return ("Compensation", $"by the spillover matrix in {Path.GetFileName(Secrets.Redact(matrix))}");
        else if (request.Compensate)
            yield return ("Compensation", "by each file's own spillover matrix");
    }

    private static string? FilterOf(TableRequest request) => request.Where is null ? null : Secrets.Redact(request.Where);
}
