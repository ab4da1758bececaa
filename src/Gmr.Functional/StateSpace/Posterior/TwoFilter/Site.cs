using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// exp(Height + Slope × e − ½ Bend × e²), with e = signal − Centre: a stand-in for a count's likelihood. Times a given mixture of the
/// signal it has the mass, the mean and the variance that the likelihood would give, as in expectation propagation.
/// </summary>
internal readonly record struct Site(double LogMass, double Centre, double Height, double Slope, double Bend)
{
    /// <summary>How far its logarithm may pass the likelihood's greatest. A higher peak would invent a shift to reach it.</summary>
    private const double MostRise = 5;

    /// <summary>The mismatch of the standardised moments at which the fit ends.</summary>
    private const double Settled = 1e-4;

    private const int MostRounds = 30;

    /// <summary>The variance of the signal given the count.</summary>
    public double Variance { get; private init; }

    /// <summary>About the divergence of the mixture times this from the mixture times the likelihood.</summary>
    public double Loss { get; private init; }

    /// <param name="family">The law of the count.</param>
    /// <param name="value">The count.</param>
    /// <param name="cavity">Log-weighted Gaussians of the signal, given all but this count.</param>
    /// <param name="offset">What is added to the signal before the family sees it.</param>
    /// <param name="noise">The variance of that.</param>
    public static Site Fit(Family family, double value, Packed cavity, double offset, double noise)
    {
        (Site site, Packed tilted) = Averaged(family, value, cavity, offset, noise);
        if (site.Variance > 0 && cavity.Count > 1)
        {
            site = site.Matched(cavity, Math.Sqrt(site.Variance));
        }

        double room = Math.Max(family.LogCeiling(value) - site.Levelled(cavity).Height, 0) + MostRise;
        site = (site with { Bend = Math.Max(site.Bend, site.Slope * site.Slope / (2 * room)) }).Levelled(cavity);
        return site with { Loss = site.Loss + site.Misweighing(cavity, tilted) };
    }

    /// <summary>A Gaussian of the signal, as a factor whose integral is exp(<paramref name="logArea"/>).</summary>
    public static Site Window(double centre, double variance, double logArea) =>
        new(0, centre, logArea - (Math.Log(Math.Tau * variance) / 2), 0, 1 / variance);

    /// <summary>Log-weighted Gaussians of the signal times this.</summary>
    public Packed Times(Packed cavity)
    {
        Packed product = cavity.Copy();
        for (int term = 0; term < product.Count; term++)
        {
            double own = Math.Max(cavity.Covariance(term)[0], 0), shrink = 1 / (1 + (Bend * own));
            product.Weight(term) = Height + Exponent(cavity, term) + (Math.Log(shrink) / 2);
            product.Mean(term)[0] = Centre + (shrink * (cavity.Mean(term)[0] - Centre + (Slope * own)));
            product.Covariance(term)[0] = shrink * own;
        }

        return product;
    }

    public Site Times(Site window)
    {
        double gap = Centre - window.Centre;
        return this with
        {
            Height = Height + window.Height + (gap * (window.Slope - (window.Bend * gap / 2))),
            Slope = Slope + window.Slope - (window.Bend * gap),
            Bend = Bend + window.Bend,
        };
    }

    public Site Times(double logFactor) => this with { LogMass = LogMass + logFactor, Height = Height + logFactor };

    /// <summary>The average of the components' own stand-ins, and the mixture given the count.</summary>
    private static (Site Site, Packed Tilted) Averaged(Family family, double value, Packed cavity, double offset, double noise)
    {
        Packed tilted = cavity.Copy();
        (double Slope, double Bend, double Loss)[] tilts = new (double, double, double)[cavity.Count];
        double top = double.MinValue;
        for (int term = 0; term < tilts.Length; term++)
        {
            double own = Math.Max(cavity.Covariance(term)[0], 0);
            Tilt tilt = family.Tilt(value, cavity.Mean(term)[0] + offset, own + noise);
            double kept = tilt.Kept(own);
            tilts[term] = (tilt.Slope, tilt.Bend / kept, tilt.Loss(own));
            top = Math.Max(top, tilted.Weight(term) += tilt.LogTotal);
            tilted.Mean(term)[0] += own * tilt.Slope;
            tilted.Covariance(term)[0] = own * kept;
        }

        double total = TermLists.Reweigh(tilted, logWeight => Math.Exp(logWeight - top)).TotalWeight();
        Packed whole = Moments.Collapse(tilted);
        double centre = whole.Mean(0)[0], slope = 0, bend = 0, loss = 0;
        for (int term = 0; term < tilts.Length; term++)
        {
            double share = tilted.Weight(term) /= total;
            slope += share * (tilts[term].Slope - (tilts[term].Bend * (centre - tilted.Mean(term)[0])));
            bend += share * tilts[term].Bend;
            loss += share * tilts[term].Loss;
        }

        return (new(top + Math.Log(total), centre, 0, slope, bend) { Variance = whole.Covariance(0)[0], Loss = loss }, tilted);
    }

    /// <summary>Twice the sum of squares between the roots of the components' shares, which is their divergence if it is small.</summary>
    private double Misweighing(Packed cavity, Packed tilted)
    {
        Packed product = Times(cavity);
        double sum = 0;
        for (int term = 0; term < product.Count; term++)
        {
            double gap = Math.Exp((product.Weight(term) - LogMass) / 2) - Math.Sqrt(tilted.Weight(term));
            sum += 2 * gap * gap;
        }

        return sum;
    }

    private double Exponent(Packed cavity, int term)
    {
        double gap = cavity.Mean(term)[0] - Centre, own = Math.Max(cavity.Covariance(term)[0], 0);
        double rise = (gap * (Slope - (Bend * gap / 2))) + (Slope * Slope * own / 2);
        return cavity.Weight(term) + (rise / (1 + (Bend * own)));
    }

    private Site Levelled(Packed cavity) => this with { Height = LogMass - Product(cavity, 1).LogTotal };

    /// <summary>Newton's method on ln mass + ½ Bend × variance, which is convex and least where the moments agree.</summary>
    private Site Matched(Packed cavity, double deviation)
    {
        double variance = deviation * deviation, length = 1;
        Site site = this;
        Powers now = Product(cavity, deviation);
        for (int round = 0; round < MostRounds && Math.Abs(now.First) + Math.Abs(now.Second - 1) > Settled; round++)
        {
            double spread = now.Second - (now.First * now.First);
            double cross = ((now.First * now.Second) - now.Third) / 2;
            double tails = (now.Fourth - (now.Second * now.Second)) / 4;
            double excess = (now.Second - 1) / 2;
            double tighter = ((spread * excess) + (cross * now.First)) / ((spread * tails) - (cross * cross));

            // A likelihood cannot bend upwards.
            tighter = Math.Max(tighter, -site.Bend * variance);
            double steeper = -(now.First + (cross * tighter)) / spread;
            if (!(Math.Abs(steeper) + Math.Abs(tighter) > Settled))
            {
                break;
            }

            Site trial = site with
            {
                Slope = site.Slope + (length * steeper / deviation),
                Bend = Math.Max(site.Bend + (length * tighter / variance), 0),
            };
            Powers next = trial.Product(cavity, deviation);
            bool isBetter = next.LogTotal + (length * tighter / 2) < now.LogTotal;
            (site, now, length) = isBetter ? (trial, next, Math.Min(2 * length, 1)) : (site, now, length / 4);
        }

        return site;
    }

    /// <summary>The mixture times this stand-in without its height: the mass, and the moments of e in the given unit.</summary>
    private Powers Product(Packed cavity, double unit)
    {
        Span<double> logs = cavity.Count <= 256 ? stackalloc double[cavity.Count] : new double[cavity.Count];
        double top = double.MinValue;
        for (int term = 0; term < logs.Length; term++)
        {
            logs[term] = Exponent(cavity, term);
            top = Math.Max(top, logs[term]);
        }

        double total = 0, first = 0, second = 0, third = 0, fourth = 0;
        for (int term = 0; term < logs.Length; term++)
        {
            double own = Math.Max(cavity.Covariance(term)[0], 0), shrink = 1 / (1 + (Bend * own));
            double weight = Math.Exp(logs[term] - top) * Math.Sqrt(shrink);
            double mean = shrink * (cavity.Mean(term)[0] - Centre + (Slope * own)) / unit;
            double square = mean * mean, variance = shrink * own / (unit * unit);
            total += weight;
            first += weight * mean;
            second += weight * (square + variance);
            third += weight * mean * (square + (3 * variance));
            fourth += weight * ((square * (square + (6 * variance))) + (3 * variance * variance));
        }

        return new(top + Math.Log(total), first / total, second / total, third / total, fourth / total);
    }

    private readonly record struct Powers(double LogTotal, double First, double Second, double Third, double Fourth);
}
