using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Scanning;

/// <summary>
/// A node to cut, whose parent has been. A costly engine is also asked about <paramref name="LevelsAhead"/> levels below it.
/// </summary>
internal sealed record UncutNode(int Sample, int Column, ColumnPartition Partition, Node Node, int LevelsAhead);

/// <summary>Cuts nodes of any samples and columns, asking the engine for the runs that are not yet known.</summary>
internal static class Cutting
{
    /// <summary>More would multiply the questions, most of which a scan never needs.</summary>
    public const int MostLevelsAhead = 2;

    /// <summary>At most one call to the engine.</summary>
    public static void Cut(IGridEngine engine, IReadOnlyList<UncutNode> nodes, CancellationToken cancellation)
    {
        List<Question> questions = UnknownPositions(nodes, lookAhead: false);
        if (questions.Count > 0)
            Ask(engine, engine.CallsAreCostly ? UnknownPositions(nodes, lookAhead: true) : questions, cancellation);
        foreach (UncutNode uncut in nodes)
            uncut.Partition.Split(uncut.Node);
    }

    private static void Ask(IGridEngine engine, List<Question> questions, CancellationToken cancellation)
    {
        Run[] runs = engine.FindRuns(questions.ConvertAll(question => question.Place), cancellation);
        for (int i = 0; i < questions.Count; i++)
        {
            long position = questions[i].Place.Position;
            if (i >= runs.Length || position < runs[i].Start || position >= runs[i].Stop || double.IsNaN(runs[i].Value))
                throw new EngineException("The engine could not place a cut. The data may have changed during the scan.");
            questions[i].Partition.Runs.Add(runs[i]);
        }
    }

    private static List<Question> UnknownPositions(IReadOnlyList<UncutNode> nodes, bool lookAhead)
    {
        var questions = new List<Question>();
        var positions = new List<long>();
        foreach (UncutNode uncut in nodes)
        {
            positions.Clear();
            uncut.Partition.AddUnknownPositions(uncut.Node, lookAhead ? uncut.LevelsAhead : 0, positions);
            for (int i = 0; i < positions.Count; i++)
            {
                if (positions.IndexOf(positions[i]) == i)
                    questions.Add(new Question(new SortedPosition(uncut.Sample, uncut.Column, positions[i]), uncut.Partition));
            }
        }

        return questions;
    }

    private sealed record Question(SortedPosition Place, ColumnPartition Partition);
}
