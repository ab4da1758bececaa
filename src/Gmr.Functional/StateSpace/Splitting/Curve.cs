using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A model's function at one step, cut down to the outputs that are wanted there.</summary>
/// <param name="Map">The function.</param>
/// <param name="At">The step.</param>
/// <param name="Width">How many values it writes.</param>
/// <param name="Rows">Which of them are wanted.</param>
/// <param name="Angles">The places in <paramref name="Rows"/> of those that are angles.</param>
/// <param name="Order">The state's coordinates, with those that it reads first.</param>
/// <param name="Reads">How many it reads.</param>
/// <param name="Role">What a message calls it.</param>
internal sealed unsafe record Curve(
    StateMap Map, StepTime At, int Width, int[] Rows, int[] Angles, int[] Order, int Reads, string Role)
{
    /// <summary>The same angle, from −π to π.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Wrap(double angle) =>
        Math.Abs(angle) <= Math.PI ? angle : angle - (Math.Tau * Math.Round(angle / Math.Tau));

    /// <summary>Turns each angle to within half a circle of the heaviest record's, itself wrapped, so that moments make sense.</summary>
    public static void GatherAngles(Packed records, ReadOnlySpan<int> angles)
    {
        foreach (int row in angles)
        {
            double anchor = Wrap(records.Mean(records.Heaviest())[row]);
            for (int index = 0; index < records.Count; index++)
            {
                records.Mean(index)[row] = anchor + Wrap(records.Mean(index)[row] - anchor);
            }
        }
    }

    /// <summary>The whole function, cut down to these outputs.</summary>
    public Curve Keeping(int[] rows) =>
        this with { Rows = rows, Angles = [.. Angles.Select(angle => Array.IndexOf(rows, angle)).Where(at => at >= 0)] };

    /// <exception cref="GmrException">It is not finite.</exception>
    public double[] ValueAt(ReadOnlySpan<double> state)
    {
        double[] value = new double[Width];
        fixed (double* point = state, into = value)
        {
            Evaluate(point, into);
        }

        return value;
    }

    /// <summary>Writes the wanted outputs at the start of <paramref name="into"/>, which has room for them all.</summary>
    /// <exception cref="GmrException">One is not finite.</exception>
    [MethodImpl(Jit.Inline)]
    public void Evaluate(double* point, double* into)
    {
        // An output that the function forgets to write must not pass for a value.
        int[] rows = Rows;
        for (int row = 0; row < rows.Length; row++)
        {
            into[rows[row]] = double.NaN;
        }

        Map(new(point, Order.Length), At, new(into, Width));
        for (int row = 0; row < rows.Length; row++)
        {
            double value = into[rows[row]];
            if (!double.IsFinite(value))
            {
                throw NotFinite(point, rows[row], value);
            }

            into[row] = value;
        }
    }

    /// <summary>The value of a function of one number with one output.</summary>
    /// <exception cref="GmrException">It is not finite.</exception>
    [MethodImpl(Jit.Inline)]
    public double Evaluate(double point)
    {
        double value = double.NaN;
        Map(new(in point), At, new(ref value));
        return double.IsFinite(value) ? value : throw NotFinite(&point, 0, value);
    }

    /// <summary>Makes the angles in a difference of two outputs go the short way round.</summary>
    [MethodImpl(Jit.Inline)]
    public void WrapAngles(double* difference)
    {
        foreach (int row in Angles)
        {
            difference[row] = Wrap(difference[row]);
        }
    }

    private GmrException NotFinite(double* point, int row, double value)
    {
        ImmutableVector state = ImmutableVector.Create(new ReadOnlySpan<double>(point, Order.Length));
        string output = Width == 1 ? "" : $" as its output {row + 1}";
        return new($"step {At.Index + 1}", $"the {Role} function returned {Text.Exact(value)}{output} at the state {state}");
    }
}
