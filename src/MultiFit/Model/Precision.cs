namespace MultiFit.Model;

/// <summary>How a source's numbers stand to the doubles that are scanned.</summary>
internal enum Precision
{
    /// <summary>They are those doubles.</summary>
    Same,

    /// <summary>They are all 32-bit floats, and a number that they are compared with is rounded to one.</summary>
    Floats,

    /// <summary>Some have more digits than their doubles, and are compared digit for digit.</summary>
    Finer,
}
