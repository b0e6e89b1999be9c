using CsCheck;

namespace MultiFit.Tests.Support;

/// <summary>Property checks that try the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Check<T>(Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 1);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception exception)
            {
                throw new InvalidOperationException($"Case {i} failed: {value}", exception);
            }
        }
    }
}
