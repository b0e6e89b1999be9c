using MultiFit.Tables.Columns;

namespace MultiFit.IO.ParquetFiles;

/// <summary>A column of a Parquet file, and what its stored values mean.</summary>
/// <param name="Source">The column as a scan sees it.</param>
/// <param name="Element">Its entry in the file's schema.</param>
/// <param name="Leaf">Its place among a row group's chunks.</param>
/// <param name="PresentLevel">The definition level of a value that is not null.</param>
internal sealed record ParquetColumn(SourceColumn Source, SchemaElement Element, int Leaf, int PresentLevel)
{
    private const int DeepestNesting = 100, MostDigits = 38;

    public PhysicalType Physical { get; } = Element.Type.GetValueOrDefault();

    /// <summary>The bytes of a value; 0 if they vary.</summary>
    public int Width => Physical switch
    {
        PhysicalType.Int32 or PhysicalType.Float => 4,
        PhysicalType.Int64 or PhysicalType.Double => 8,
        PhysicalType.Int96 => 12,
        PhysicalType.FixedByteArray when Element.Length <= 0 => throw new InvalidDataException("a column has no width"),
        PhysicalType.FixedByteArray => Element.Length,
        _ => 0,
    };

    /// <summary>The stored integer is the value times ten to this power. Times count in microseconds.</summary>
    public int Scale => Source.Type switch
    {
        SourceType.Timestamp when Physical == PhysicalType.Int96 => Annotation.Nanoseconds,
        SourceType.Decimal or SourceType.Timestamp or SourceType.Time => Element.Annotation.Scale,
        _ => 0,
    };

    /// <summary>
    /// The columns of a schema. A struct's fields are named with dots, and a list or map is one column that cannot be scanned.
    /// </summary>
    public static List<ParquetColumn> AllOf(List<SchemaElement> schema)
    {
        var columns = new List<ParquetColumn>();
        int next = 0, leaves = 0;
        int children = Take().Children;
        for (int child = 0; child < children; child++)
            Walk("", 0, 0, hidden: false);
        return columns;

        SchemaElement Take() => next < schema.Count ? schema[next++] : throw new InvalidDataException("its schema is cut short");

        void Walk(string prefix, int level, int depth, bool hidden)
        {
            SchemaElement element = depth < DeepestNesting ? Take() : throw new InvalidDataException("its schema is too deep");
            string name = prefix + element.Name;
            bool isLeaf = element.Children == 0 && element.Type is not null;
            bool isCollection = element.Repetition == Repetition.Repeated
                || (!isLeaf && element.Meaning != Meaning.None);
            level += element.Repetition == Repetition.Optional ? 1 : 0;
            if (!hidden && (isLeaf || isCollection))
            {
                (SourceType type, string? typeName) =
                    isCollection ? (SourceType.Unsupported, SourceColumn.ListsOrMaps) : TypeOf(element);
                columns.Add(new(new(name, type) { TypeName = typeName }, element, leaves, level));
            }

            leaves += isLeaf ? 1 : 0;
            for (int child = 0; child < element.Children; child++)
                Walk(name + ".", level, depth + 1, hidden || isCollection);
        }
    }

    private static (SourceType Type, string? Name) TypeOf(SchemaElement element) => (element.Type, element.Meaning) switch
    {
        (PhysicalType.Boolean, _) => (SourceType.Boolean, null),
        (PhysicalType.Float, _) => (SourceType.Float, null),
        (PhysicalType.Double, _) => (SourceType.Double, null),
        (PhysicalType.Int96, _) => (SourceType.Timestamp, null),
        (_, Meaning.Decimal) when element.Annotation is { Precision: <= MostDigits, Scale: >= -MostDigits and <= MostDigits } =>
            (SourceType.Decimal, null),
        (_, Meaning.Decimal) => (SourceType.Unsupported, $"decimals of over {MostDigits} digits"),
        (PhysicalType.Int32, Meaning.Date) => (SourceType.Date, null),
        (PhysicalType.Int64, Meaning.Timestamp) => (SourceType.Timestamp, null),
        (PhysicalType.Int32 or PhysicalType.Int64, Meaning.Time) => (SourceType.Time, "times of day"),
        (PhysicalType.Int32 or PhysicalType.Int64, _) => (SourceType.Integer, null),

        // Impala and older writers stored strings with no annotation.
        (PhysicalType.ByteArray, not (Meaning.Bson or Meaning.Geometry or Meaning.Geography)) => (SourceType.Text, null),
        (PhysicalType.FixedByteArray, Meaning.Float16) when element.Length == 2 => (SourceType.Float, "float16"),
        (PhysicalType.FixedByteArray, Meaning.Uuid) when element.Length == 16 => (SourceType.Text, "UUIDs"),
        (_, Meaning.Interval) => (SourceType.Unsupported, SourceColumn.Intervals),
        _ => (SourceType.Unsupported, SourceColumn.BinaryData),
    };
}
