using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A weighted Gaussian. A weight of zero is allowed, and such a component vanishes in any merge.</summary>
/// <param name="Weight">Finite, and zero or more.</param>
/// <param name="Gaussian">The shape.</param>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Component(double Weight, Gaussian Gaussian)
{
    /// <summary>Finite, and zero or more.</summary>
    public double Weight { get; init => field = Checked(value); } = Checked(Weight);

    /// <summary>μ.</summary>
    public ImmutableVector Mean => Gaussian.Mean;

    /// <summary>Σ.</summary>
    public ImmutableMatrix Covariance => Gaussian.Covariance;

    /// <summary>weight × N(mean, covariance). In one dimension, pass the mean and the variance as doubles.</summary>
    /// <exception cref="GmrException">The weight is negative, or the Gaussian is not valid.</exception>
    public static Component Create(double weight, ImmutableVector mean, ImmutableMatrix covariance) =>
        new(weight, Gaussian.Create(mean, covariance));

    /// <summary>The one component with the weight, mean and covariance of the two together.</summary>
    public Component Merge(Component other)
    {
        Packed pair = Pack([this, other]);
        Moments.Merge(pair[0], pair[1], pair.Dimension);
        Validation.RequireFinite("the merged component", pair[0]);
        return At(pair, 0);
    }

    /// <summary>weight × N(mean, covariance), to six digits.</summary>
    public override string ToString() => $"{Text.Number(Weight)} × {Gaussian}";

    internal static Component At(Packed components, int index) => new(components.Weight(index), new(components, index));

    internal static Packed Pack(ReadOnlySpan<Component> components)
    {
        int dimension = components[0].Gaussian.Dimension;
        Limits.RequireRoom("mixture", components.Length, dimension);
        Packed packed = new(components.Length, dimension);
        for (int index = 0; index < components.Length; index++)
        {
            (double weight, Gaussian gaussian) = components[index];
            if (gaussian.Dimension != dimension)
            {
                throw new GmrException($"component {index + 1}", $"has {gaussian.Dimension} coordinates, but the first has {dimension}");
            }

            gaussian.ToMixture().Packed[0].CopyTo(packed[index]);
            packed.Weight(index) = weight;
        }

        return packed;
    }

    private static double Checked(double weight) =>
        Validation.WeightFault(weight) is string fault ? throw new GmrException("component", fault) : weight;
}
