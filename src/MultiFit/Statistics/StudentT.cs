namespace MultiFit.Statistics;

/// <summary>Student's t distribution with a whole number of degrees of freedom.</summary>
internal static class StudentT
{
    /// <summary>The t that |T| stays below with probability 0.95, to about 1e-11.</summary>
    public static double Quantile975(int degrees)
    {
        // The probability is concave in the angle, so Newton's steps from 0 rise to the root and never pass it.
        double angle = 0, step;
        do
        {
            (double probability, double slope) = Within(angle, degrees);
            step = (0.95 - probability) / slope;
            angle += step;
        }
        while (step > 1e-9 * angle);

        return Math.Sqrt(degrees) * Math.Tan(angle);
    }

    // With t = √degrees · tan(angle), P(|T| < t) is the scaled integral of cos^(degrees − 1) up to the angle. Integrating by
    // parts raises the power by two at a time, from 0 or 1.
    private static (double Probability, double Slope) Within(double angle, int degrees)
    {
        (double sin, double cos) = Math.SinCos(angle);
        int power = (degrees - 1) % 2;
        (double probability, double slope) = power == 0 ? (2 * angle / Math.PI, 2 / Math.PI) : (sin, cos);
        for (; power < degrees - 1; power += 2)
        {
            probability += sin * cos * slope / (power + 1);
            slope *= cos * cos * (power + 2) / (power + 1);
        }

        return (probability, slope);
    }
}
