namespace MultiFit.IO.ParquetFiles;

/// <summary>A node of a file's schema, which lists its tree depth first: a column, or a group of those that follow.</summary>
internal sealed class SchemaElement
{
    public string Name { get; private set; } = "";

    /// <summary>How a column's values are stored; null for a group.</summary>
    public PhysicalType? Type { get; private set; }

    /// <summary>The bytes of a <see cref="PhysicalType.FixedByteArray"/>.</summary>
    public int Length { get; private set; }

    public Repetition Repetition { get; private set; }

    public int Children { get; private set; }

    public Annotation Annotation { get; private set; }

    public Meaning Meaning => Annotation.Meaning;

    public static SchemaElement Read(ref ThriftCursor cursor)
    {
        var element = new SchemaElement();
        int? converted = null;
        int scale = 0, precision = 0;
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Int32): element.Type = (PhysicalType)cursor.Int32(); break;
                case (2, ThriftType.Int32): element.Length = cursor.Int32(); break;
                case (3, ThriftType.Int32): element.Repetition = (Repetition)cursor.Int32(); break;
                case (4, ThriftType.Binary): element.Name = cursor.Text(); break;
                case (5, ThriftType.Int32): element.Children = cursor.Int32(); break;
                case (6, ThriftType.Int32): converted = cursor.Int32(); break;
                case (7, ThriftType.Int32): scale = cursor.Int32(); break;
                case (8, ThriftType.Int32): precision = cursor.Int32(); break;
                case (10, ThriftType.Struct): element.Annotation = Annotation.ReadLogicalType(ref cursor); break;
                default: cursor.Skip(field.Type); break;
            }
        }

        if (converted is { } code && element.Meaning == Meaning.None)
            element.Annotation = Annotation.OfConvertedType(code, scale, precision);
        return element.Repetition is >= Repetition.Required and <= Repetition.Repeated
            ? element
            : throw new InvalidDataException($"column '{element.Name}' is neither required, optional nor repeated");
    }
}
