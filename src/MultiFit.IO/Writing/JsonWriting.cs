using System.Text.Encodings.Web;
using System.Text.Json;

namespace MultiFit.IO.Writing;

/// <summary>Small steps of writing JSON by hand, which starts far sooner than serializing by reflection.</summary>
internal static class JsonWriting
{
    // Results are files, never parts of a page, so only what JSON requires is escaped and names stay readable.
    private static readonly JsonWriterOptions Readable =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Utf8JsonWriter Open(Stream stream) => new(stream, Readable);

    public static void Whole(this Utf8JsonWriter json, string name, long? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    /// <summary>JSON has no infinite number, so one is the string "Infinity" or "-Infinity".</summary>
    public static void Real(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not { } number)
            json.WriteNull(name);
        else if (double.IsInfinity(number))
            json.WriteString(name, number > 0 ? "Infinity" : "-Infinity");
        else
            json.WriteNumber(name, number + 0.0);
    }

    /// <summary>Writes "p" + suffix and "log10P" + suffix.</summary>
    public static void P(this Utf8JsonWriter json, string suffix, PValue? p)
    {
        json.Real("p" + suffix, p?.Value);
        json.Real("log10P" + suffix, p?.Log10);
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    public static void Object(this Utf8JsonWriter json, string name, Action fields)
    {
        json.WriteStartObject(name);
        fields();
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
                json.Flush();
        }

        json.WriteEndArray();
    }
}
