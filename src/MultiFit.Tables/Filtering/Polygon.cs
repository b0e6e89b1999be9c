using MultiFit.Tables.Grammar;

namespace MultiFit.Tables.Filtering;

/// <summary>
/// A gate. A point is inside if it is on an edge, or if a ray from it to the right crosses the edges an odd number of times.
/// The SQL for a polygon makes the same steps with the same doubles.
/// </summary>
internal sealed class Polygon
{
    public Polygon(IReadOnlyList<Vertex> vertices)
    {
        Edges = [.. vertices.Select((vertex, i) => Edge.Between(vertex, vertices[(i + 1) % vertices.Count]))];
        Least = new(vertices.Min(vertex => vertex.X), vertices.Min(vertex => vertex.Y));
        Most = new(vertices.Max(vertex => vertex.X), vertices.Max(vertex => vertex.Y));
    }

    public Edge[] Edges { get; }

    /// <summary>A corner of the box around the polygon. Only points in that box, which are finite, meet the edges.</summary>
    public Vertex Least { get; }

    public Vertex Most { get; }

    public bool Contains(double x, double y)
    {
        if (x < Least.X || x > Most.X || y < Least.Y || y > Most.Y)
            return false;
        bool inside = false;
        foreach (Edge edge in Edges)
        {
            if (y < edge.Bottom.Y || y > edge.Top.Y)
                continue;
            double side = (edge.Across * (y - edge.Bottom.Y)) - (edge.Up * (x - edge.Bottom.X));
            if (side == 0 && x >= edge.Left && x <= edge.Right)
                return true;

            // The point is left of the edge. An edge's top is no part of it here, so a ray through a corner crosses once.
            inside ^= side > 0 && y < edge.Top.Y;
        }

        return inside;
    }

    /// <summary>An edge runs upwards whichever way it was given, so two gates that share it round alike.</summary>
    internal readonly record struct Edge(Vertex Bottom, Vertex Top)
    {
        public double Across => Top.X - Bottom.X;

        public double Up => Top.Y - Bottom.Y;

        public double Left => Math.Min(Bottom.X, Top.X);

        public double Right => Math.Max(Bottom.X, Top.X);

        public static Edge Between(Vertex a, Vertex b) => a.Y <= b.Y ? new(a, b) : new(b, a);
    }
}
