using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Spark.Engine;
using MultiFit.Tables.Choosing;

namespace MultiFit.Commands.Clusters;

/// <summary>Tells the user, and the result, which plan a table on Spark took.</summary>
internal static class PlanNote
{
    /// <summary>Call it once the table is loaded. Gives the plan's name, or null in process.</summary>
    public static string? Announce(IResolvedTable table, ProgressDisplay progress, CommandContext context, bool quiet)
    {
        if (table is not SparkTable { Chosen: { } chosen })
            return null;
        string name = EnumText.Of(chosen.Plan);
        if (chosen.Reason is not null && !quiet)
        {
            progress.Clear();
            context.Error.WriteSafeLine($"plan: {name} ({chosen.Reason})");
        }

        return name;
    }
}
