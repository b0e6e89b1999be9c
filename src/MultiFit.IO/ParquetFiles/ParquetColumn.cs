using MultiFit.Tables.Columns;
using Parquet.Meta;
using PhysicalType = Parquet.Meta.Type;

namespace MultiFit.IO.ParquetFiles;

/// <summary>A column of a Parquet file, and what its stored values mean.</summary>
/// <param name="Source">The column as a scan sees it.</param>
/// <param name="Element">Its entry in the file's schema.</param>
/// <param name="Leaf">Its place among a row group's chunks.</param>
/// <param name="PresentLevel">The definition level of a value that is not null.</param>
internal sealed record ParquetColumn(SourceColumn Source, SchemaElement Element, int Leaf, int PresentLevel)
{
    private const int DeepestNesting = 100;

    public PhysicalType Physical => Element.Type!.Value;

    /// <summary>The bytes of a value; 0 if they vary.</summary>
    public int Width => Physical switch
    {
        PhysicalType.INT32 or PhysicalType.FLOAT => 4,
        PhysicalType.INT64 or PhysicalType.DOUBLE => 8,
        PhysicalType.INT96 => 12,
        PhysicalType.FIXED_LEN_BYTE_ARRAY =>
            Element.TypeLength is > 0 and var length ? length : throw new InvalidDataException("a column has no width"),
        _ => 0,
    };

    public bool IsUnsigned => Element.LogicalType?.INTEGER?.IsSigned == false
        || Element.ConvertedType is ConvertedType.UINT_8 or ConvertedType.UINT_16 or ConvertedType.UINT_32 or ConvertedType.UINT_64;

    /// <summary>The stored integer is the value times ten to this power. Timestamps count in microseconds.</summary>
    public int Scale => Source.Type switch
    {
        SourceType.Decimal => Element.LogicalType?.DECIMAL?.Scale ?? Element.Scale ?? 0,
        SourceType.Timestamp when Physical == PhysicalType.INT96 || Element.LogicalType?.TIMESTAMP?.Unit.NANOS is not null => 3,
        SourceType.Timestamp when Element.LogicalType?.TIMESTAMP?.Unit.MILLIS is not null
            || Element.ConvertedType == ConvertedType.TIMESTAMP_MILLIS => -3,
        _ => 0,
    };

    /// <summary>
    /// The columns of a schema. A struct's fields are named with dots, and a list or map is one column that cannot be scanned.
    /// </summary>
    public static List<ParquetColumn> AllOf(List<SchemaElement> schema)
    {
        var columns = new List<ParquetColumn>();
        int next = 1, leaves = 0;
        for (int child = 0; child < schema[0].NumChildren; child++)
            Walk("", 0, 0, hidden: false);
        return columns;

        void Walk(string prefix, int level, int depth, bool hidden)
        {
            SchemaElement element = depth < DeepestNesting
                ? schema[next++]
                : throw new InvalidDataException("its schema is nested too deeply");
            string name = prefix + element.Name;
            bool isLeaf = element.NumChildren is null or 0 && element.Type is not null;
            bool isCollection = element.RepetitionType == FieldRepetitionType.REPEATED
                || (!isLeaf && (element.ConvertedType ?? (object?)element.LogicalType) is not null);
            level += element.RepetitionType == FieldRepetitionType.OPTIONAL ? 1 : 0;
            if (!hidden && (isLeaf || isCollection))
            {
                (SourceType type, string? typeName) = isCollection ? (SourceType.Unsupported, "lists or maps") : TypeOf(element);
                columns.Add(new(new(name, type) { TypeName = typeName }, element, leaves, level));
            }

            leaves += isLeaf ? 1 : 0;
            for (int child = 0; child < element.NumChildren; child++)
                Walk(name + ".", level, depth + 1, hidden || isCollection);
        }
    }

    private static (SourceType Type, string? Name) TypeOf(SchemaElement element)
    {
        (LogicalType? logical, ConvertedType? converted) = (element.LogicalType, element.ConvertedType);
        return element.Type switch
        {
            PhysicalType.BOOLEAN => (SourceType.Boolean, null),
            PhysicalType.FLOAT => (SourceType.Float, null),
            PhysicalType.DOUBLE => (SourceType.Double, null),
            PhysicalType.INT96 => (SourceType.Timestamp, null),
            _ when logical?.DECIMAL is not null || converted == ConvertedType.DECIMAL =>
                (logical?.DECIMAL?.Precision ?? element.Precision ?? 0) <= 38
                    && (logical?.DECIMAL?.Scale ?? element.Scale ?? 0) is >= -38 and <= 38
                    ? (SourceType.Decimal, null)
                    : (SourceType.Unsupported, "decimals of over 38 digits"),
            PhysicalType.INT32 when logical?.DATE is not null || converted == ConvertedType.DATE => (SourceType.Date, null),
            PhysicalType.INT64 when logical?.TIMESTAMP is not null
                || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS =>
                (SourceType.Timestamp, null),
            PhysicalType.INT32 or PhysicalType.INT64 => (SourceType.Integer, null),

            // Impala and older writers stored strings with no annotation.
            PhysicalType.BYTE_ARRAY when logical?.BSON is null => (SourceType.Text, null),
            PhysicalType.FIXED_LEN_BYTE_ARRAY when logical?.FLOAT16 is not null && element.TypeLength == 2 => (SourceType.Float, "float16"),
            PhysicalType.FIXED_LEN_BYTE_ARRAY when logical?.UUID is not null && element.TypeLength == 16 => (SourceType.Text, "UUIDs"),
            _ => (SourceType.Unsupported, converted == ConvertedType.INTERVAL ? "intervals" : "binary data"),
        };
    }
}
