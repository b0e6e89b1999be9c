namespace MultiFit.IO.ParquetFiles;

/// <summary>What a schema says of a column's values, as a logical type or as the older converted type.</summary>
/// <param name="Meaning">What they stand for.</param>
/// <param name="Scale">The stored integer is the value times ten to this power. Times count in microseconds.</param>
/// <param name="Precision">A decimal's digits.</param>
/// <param name="Bits">An integer's width, which may be less than is stored; 0 if it is not stated.</param>
/// <param name="IsUnsigned">Whether an integer has no sign.</param>
internal readonly record struct Annotation(
    Meaning Meaning, int Scale = 0, int Precision = 0, int Bits = 0, bool IsUnsigned = false)
{
    public const int Milliseconds = -3, Microseconds = 0, Nanoseconds = 3;

    private enum ConvertedType
    {
        Utf8, Map, MapKeyValue, List, Enum, Decimal, Date, TimeMillis, TimeMicros, TimestampMillis, TimestampMicros,
        UInt8, UInt16, UInt32, UInt64, Int8, Int16, Int32, Int64, Json, Bson, Interval,
    }

    public static Annotation OfConvertedType(int code, int scale, int precision) => (ConvertedType)code switch
    {
        ConvertedType.Map or ConvertedType.MapKeyValue => new(Meaning.Map),
        ConvertedType.List => new(Meaning.List),
        ConvertedType.Decimal => new(Meaning.Decimal, scale, precision),
        ConvertedType.Date => new(Meaning.Date),
        ConvertedType.TimeMillis => new(Meaning.Time, Milliseconds),
        ConvertedType.TimeMicros => new(Meaning.Time, Microseconds),
        ConvertedType.TimestampMillis => new(Meaning.Timestamp, Milliseconds),
        ConvertedType.TimestampMicros => new(Meaning.Timestamp, Microseconds),
        >= ConvertedType.UInt8 and <= ConvertedType.UInt64 =>
            new(Meaning.Integer, Bits: 8 << (code - (int)ConvertedType.UInt8), IsUnsigned: true),
        >= ConvertedType.Int8 and <= ConvertedType.Int64 => new(Meaning.Integer, Bits: 8 << (code - (int)ConvertedType.Int8)),
        ConvertedType.Bson => new(Meaning.Bson),
        ConvertedType.Interval => new(Meaning.Interval),
        _ => default,
    };

    /// <summary>Reads a logical type. One from a later version of the format counts as none, as the format asks.</summary>
    public static Annotation ReadLogicalType(ref ThriftCursor cursor)
    {
        Annotation annotation = default;
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            if (field.Type == ThriftType.Struct && field.Id is > 0 and <= (int)Meaning.Geography)
                annotation = ReadDetails(ref cursor, (Meaning)field.Id);
            else
                cursor.Skip(field.Type);
        }

        return annotation;
    }

    private static Annotation ReadDetails(ref ThriftCursor cursor, Meaning meaning)
    {
        var annotation = new Annotation(meaning);
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (meaning, field.Id, field.Type)
            {
                case (Meaning.Decimal, 1, ThriftType.Int32):
                    annotation = annotation with { Scale = cursor.Int32() };
                    break;
                case (Meaning.Decimal, 2, ThriftType.Int32):
                    annotation = annotation with { Precision = cursor.Int32() };
                    break;
                case (Meaning.Integer, 1, ThriftType.Byte):
                    annotation = annotation with { Bits = cursor.Take(1)[0] };
                    break;
                case (Meaning.Integer, 2, ThriftType.False):
                    annotation = annotation with { IsUnsigned = true };
                    break;
                case (Meaning.Time or Meaning.Timestamp, 2, ThriftType.Struct):
                    annotation = ReadUnit(ref cursor) is { } unit ? annotation with { Scale = unit } : default;
                    break;
                default:
                    cursor.Skip(field.Type);
                    break;
            }
        }

        return annotation;
    }

    private static int? ReadUnit(ref ThriftCursor cursor)
    {
        ThriftField field = default;
        while (cursor.NextField(ref field))
            cursor.Skip(field.Type);
        return field.Id switch { 1 => Milliseconds, 2 => Microseconds, 3 => Nanoseconds, _ => null };
    }
}
