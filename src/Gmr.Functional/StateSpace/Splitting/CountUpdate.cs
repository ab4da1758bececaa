using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Takes in a count. Its likelihood depends on the signal alone, so each term is tilted on that line, in pieces if the result is
/// skewed, and the rest of the state follows by regression.
/// </summary>
internal sealed class CountUpdate
{
    /// <summary>A piece's variance before the count, as a share of its parent's after it.</summary>
    private const double PieceShare = 0.4;

    /// <summary>Between pieces, in their deviations. Their sum then ripples by a thousandth.</summary>
    public const double Spacing = 1.6;

    /// <summary>Pieces end where their logarithm is this far below the middle one's.</summary>
    private const double Depth = 12;

    private const int MostOnASide = 24;

    /// <summary>So many new pieces for each term kept are thinned before they are reduced.</summary>
    private const int Crowd = 16;

    private readonly Family family;
    private readonly double value, tolerance;
    private readonly List<(int Parent, Piece Piece)> pieces = [];

    private CountUpdate(Family family, double value, double tolerance)
    {
        this.family = family;
        this.value = value;
        this.tolerance = tolerance;
    }

    /// <param name="model">One regime's, with a family.</param>
    /// <param name="predicted">The terms of a step that saw nothing.</param>
    /// <param name="origins">Each one's.</param>
    /// <param name="value">The count.</param>
    /// <param name="index">The step.</param>
    /// <param name="components">How many terms are to be kept, which sets how finely they are split; 0 for moments alone.</param>
    public static StepTerms Of(StateSpaceModel model, Packed predicted, Origin[] origins, double value, long index, int components)
    {
        ImmutableMatrix sensor = model.Observation.At(index, "H");
        Packed signals = Moments.Map(predicted, sensor, default);
        Packed errors = model.Steps.ErrorsAt(index);
        CountUpdate update = new(model.Family!, value, ToleranceFor(components));
        Piece[] whole = new Piece[predicted.Count];
        for (int term = 0; term < whole.Length; term++)
        {
            ReadOnlySpan<double> error = errors[origins[term].Noise];
            double variance = Math.Max(signals.Covariance(term)[0], 0) + error[2];
            whole[term] = update.Tilted(predicted.Weight(term), signals.Mean(term)[0] + error[1], variance);
        }

        update.Refine(whole, 2 * components);
        return new(update.Regress(predicted, whole, sensor), [.. update.pieces.Select(piece => origins[piece.Parent])])
        {
            IsInPieces = update.pieces.Count - whole.Length > Crowd * components,
        };
    }

    /// <summary>
    /// What a term's loss times the root of its share may be. Both the root and the tenth allow for a light term whose tail a
    /// later shift makes heavy.
    /// </summary>
    public static double ToleranceFor(int components) => (components > 0 ? Fineness.For(components) : Fineness.Whole).Tolerance / 10;

    /// <summary>The pieces at the nodes of a lattice, from the middle outwards for as long as they have weight.</summary>
    public static List<T> Around<T>(Func<int, T> at, Func<T, double> logWeight)
    {
        List<T> parts = [at(0)];
        for (int side = -1; side <= 1; side += 2)
        {
            for (int node = 1; node <= MostOnASide; node++)
            {
                T part = at(side * node);
                if (!(logWeight(part) > logWeight(parts[0]) - Depth))
                {
                    break;
                }

                parts.Add(part);
            }
        }

        return parts;
    }

    private static double LogTotal(IReadOnlyList<Piece> parts)
    {
        double top = parts.Max(part => part.LogWeight);
        return top + Math.Log(parts.Sum(part => Math.Exp(part.LogWeight - top)));
    }

    private Piece Tilted(double logWeight, double mean, double variance)
    {
        Tilt tilt = family.Tilt(value, mean, variance);
        return new(logWeight + tilt.LogTotal, mean, variance, tilt);
    }

    /// <summary>Splits the worst piece first, until all are good or there are enough.</summary>
    private void Refine(Piece[] whole, int most)
    {
        double logTotal = LogTotal(whole);
        PriorityQueue<(int Parent, Piece Piece), double> poor = new();
        void Add(int parent, Piece piece)
        {
            double error = Math.Exp((piece.LogWeight - logTotal) / 2) * piece.Tilt.Loss(piece.Variance);
            if (error > tolerance)
            {
                poor.Enqueue((parent, piece), -error);
            }
            else
            {
                pieces.Add((parent, piece));
            }
        }

        for (int term = 0; term < whole.Length; term++)
        {
            Add(term, whole[term]);
        }

        for (int splits = 0; splits < most && poor.TryDequeue(out (int Parent, Piece Piece) worst, out _); splits++)
        {
            List<Piece> parts = Split(worst.Piece);
            double missed = worst.Piece.LogWeight - LogTotal(parts);
            parts.ForEach(part => Add(worst.Parent, part with { LogWeight = part.LogWeight + missed }));
        }

        pieces.AddRange(poor.UnorderedItems.Select(item => item.Element));
    }

    /// <summary>A Gaussian is a lattice of narrower ones, of which only those near the tilted law matter.</summary>
    private List<Piece> Split(Piece piece)
    {
        double variance = PieceShare * piece.Variance * piece.Kept;
        double between = piece.Variance - variance;
        double stride = Spacing * Math.Sqrt(variance * between / piece.Variance);
        Piece At(int node)
        {
            double offset = (between * piece.Tilt.Slope) + (node * stride);
            return Tilted(-offset * offset / (2 * between), piece.Mean + offset, variance);
        }

        return Around(At, part => part.LogWeight);
    }

    private Packed Regress(Packed predicted, Piece[] whole, ImmutableMatrix sensor)
    {
        Limits.RequireRoom("one step's terms", pieces.Count, predicted.Dimension);
        Packed terms = predicted.Pick([.. pieces.Select(piece => piece.Parent)]);
        SparseMatrix row = SparseMatrix.Of(sensor);
        double constant = family.LogConstant(value);
        double[] covariances = new double[terms.Dimension];
        for (int term = 0; term < terms.Count; term++)
        {
            (int parent, Piece piece) = pieces[term];
            terms.Weight(term) = piece.LogWeight + constant;
            Piece before = whole[parent];
            if (before.Variance == 0)
            {
                continue;
            }

            Span<double> covariance = terms.Covariance(term);
            Array.Clear(covariances);
            foreach (SparseMatrix.Entry entry in row[0])
            {
                for (int coordinate = 0; coordinate < covariances.Length; coordinate++)
                {
                    covariances[coordinate] += entry.Value * covariance[Packed.At(coordinate, entry.Column)];
                }
            }

            double share = piece.Variance / before.Variance;
            Vectors.Add(terms.Mean(term), ((piece.Mean - before.Mean) / before.Variance) + (share * piece.Tilt.Slope), covariances);
            Triangles.AddSquare(covariance, ((share * piece.Kept) - 1) / before.Variance, covariances);
        }

        return terms;
    }

    /// <summary>A Gaussian of the signal before the count, with its log-weight after it.</summary>
    private readonly record struct Piece(double LogWeight, double Mean, double Variance, Tilt Tilt)
    {
        public double Kept => Tilt.Kept(Variance);
    }
}
