using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.References;

/// <summary>A target (x, vx, y, vy) of nearly constant velocity, seen in range and bearing from the origin.</summary>
/// <param name="Start">The initial mean.</param>
/// <param name="StartVariances">The initial variances.</param>
/// <param name="Acceleration">The deviation of each step's acceleration.</param>
/// <param name="Noises">The weight of each component of the noise, and its deviations in range and in bearing.</param>
internal sealed record Radar(
    ImmutableVector Start, ImmutableVector StartVariances, double Acceleration,
    (double Weight, double Range, double Bearing)[] Noises)
{
    /// <summary>One reading in ten is six times as noisy, and the bearing passes through ±π.</summary>
    public static Radar Glint { get; } = new([-1000, 0, 150, -12], [100, 4, 100, 4], 1, [(0.9, 5, 0.01), (0.1, 30, 0.06)]);

    /// <summary>Range to a metre and bearing to 200 m, so the posterior is a thin arc.</summary>
    public static Radar Arc { get; } = new([1000, 0, 0, 5], [400, 1, 40_000, 1], 0.5, [(1, 1, 0.2)]);

    public StateSpaceModel Model => StateSpaceModel.Nonlinear(
        new double[,] { { 1, 1, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 1 }, { 0, 0, 0, 1 } },
        new RangeBearing(0, 2),
        Mixture.Normal([0, 0], Acceleration * Acceleration * ImmutableMatrix.Identity(2)),
        Mixture.Create(Noises.Select(noise =>
            Component.Create(
                noise.Weight, [0, 0], ImmutableMatrix.Diagonal(noise.Range * noise.Range, noise.Bearing * noise.Bearing)))),
        Mixture.Normal(Start, ImmutableMatrix.Diagonal(StartVariances.AsSpan())),
        new double[,] { { 0.5, 0 }, { 1, 0 }, { 0, 0.5 }, { 0, 1 } });

    public Estimate[] ByParticles(IEnumerable<ImmutableVector> series, int count, int seed)
    {
        Particles particles = new(count, Start, StartVariances, seed);
        return [.. series.Select(reading => Step(particles, reading))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Estimate Step(Particles particles, ImmutableVector reading)
    {
        for (int axis = 0; axis < 4; axis += 2)
        {
            Span<Vector<double>> places = particles[axis], speeds = particles[axis + 1], shocks = particles.Normals();
            for (int block = 0; block < places.Length; block++)
            {
                places[block] += speeds[block] + (Acceleration / 2 * shocks[block]);
                speeds[block] += Acceleration * shocks[block];
            }
        }

        // Turned so that the reading lies along the first axis, a particle's own angle is its error, already wrapped.
        (double sine, double cosine) = Math.SinCos(reading[1]);
        Span<Vector<double>> xs = particles[0], ys = particles[2], weights = particles.Weights;
        Span<double> angles = stackalloc double[Vector<double>.Count];
        Vector<double> range = new(reading[0]), floor = new(-600);
        for (int block = 0; block < xs.Length; block++)
        {
            var (along, across) = ((cosine * xs[block]) + (sine * ys[block]), (cosine * ys[block]) - (sine * xs[block]));
            for (int lane = 0; lane < angles.Length; lane++)
            {
                angles[lane] = Math.Atan2(across[lane], along[lane]);
            }

            Vector<double> angle =
                new(angles), distance = Vector.SquareRoot((along * along) + (across * across)) - range, density = default;
            foreach (var noise in Noises)
            {
                var square =
                    (1 / (noise.Range * noise.Range) * distance * distance) + (1 / (noise.Bearing * noise.Bearing) * angle * angle);
                density += noise.Weight / (Math.Tau * noise.Range * noise.Bearing) * Vector.Exp(
                    Vector.MaxNative(floor, -0.5 * square));
            }

            weights[block] *= density;
        }

        return particles.Finish();
    }
}
