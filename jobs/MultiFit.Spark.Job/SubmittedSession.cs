using Microsoft.Spark;
using Microsoft.Spark.Sql;

namespace MultiFit.Spark.Job;

/// <summary>The session of the JVM that spark-submit started.</summary>
internal sealed class SubmittedSession(SparkSession spark) : ISqlSession
{
    // Each statement leaves a plan in the JVM that only a finalizer here frees.
    private const int TextBetweenCollections = 1 << 20;

    private long textSinceCollection;

    /// <summary>
    /// Makes the session, with the Hive metastore's tables where Spark has Hive and the submitter has not chosen.
    /// </summary>
    public static SubmittedSession Start()
    {
        Builder builder = SparkSession.Builder().AppName("multifit");
        try
        {
            // The JVM's method refuses a Spark without Hive. The library's would let the first statement fail instead.
            if (new SparkConf().Get("spark.sql.catalogImplementation", "hive") == "hive")
                builder.Reference.Invoke("enableHiveSupport");
        }
        catch (Exception error) when (error.InnerException is JvmException)
        {
            // Its catalog is then the one in memory.
        }

        return new(builder.GetOrCreate());
    }

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        // A call into the JVM cannot be cancelled. The signal that cancels it also ends the JVM, and with that the cluster's
        // work.
        cancellation.ThrowIfCancellationRequested();

        // Collect is lazy, and would run the query again on each enumeration.
        List<object?[]> rows = [.. spark.Sql(sql).Collect().Select(row => Array.ConvertAll(row.Values, Cell))];
        if ((textSinceCollection += sql.Length) > TextBetweenCollections)
        {
            textSinceCollection = 0;
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        return rows;
    }

    /// <summary>Does nothing: the session is the platform's, and stopping it fails a Databricks job.</summary>
    public void Dispose()
    {
    }

    // A BIGINT arrives as an int when it fits.
    private static object? Cell(object? value) => value switch
    {
        int small => (long)small,
        long or double or bool or string => value,
        _ => null,
    };
}
