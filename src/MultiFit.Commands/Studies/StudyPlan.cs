using MultiFit.IO;

namespace MultiFit.Commands.Studies;

/// <summary>The values of --samples, --compare and --within.</summary>
internal sealed record StudyPlan(string? Sheet = null, string? Compare = null, string? Within = null)
{
    /// <summary>Which sheet of a workbook holds the samples.</summary>
    public string? Worksheet { get; init; }

    /// <summary>
    /// The request that also reads what this needs. With no sheet, the groups and the blocks are columns of the data.
    /// </summary>
    public TableRequest Extend(TableRequest request) => request with
    {
        SampleSheet = Sheet,
        SampleTraits = Sheet is null ? [.. Columns] : [],
    };

    /// <summary>The columns named, each with its flag.</summary>
    public IEnumerable<(string Flag, string Name)> Columns
    {
        get
        {
            if (Compare is not null)
                yield return ("--compare", Compare);
            if (Within is not null)
                yield return ("--within", Within);
        }
    }
}
