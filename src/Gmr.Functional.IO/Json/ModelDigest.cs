using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Gmr.Functional.IO;

/// <summary>
/// SHA-256 of the numbers that a model's steps so far have used, so the layout of its file does not matter and a per-step list
/// may grow. The times of its steps are data, and no part of it. Saved files depend on this order for good.
/// </summary>
internal sealed class ModelDigest(IncrementalHash hash, long stepCount)
{
    public static string Of(StateSpaceModel model, long stepCount)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        ModelDigest digest = new(hash, stepCount);
        foreach (StateSpaceModel regime in model.Regimes?.Models ?? [model])
        {
            digest.AddLinearParts(regime);
            digest.AddFurtherParts(regime);
        }

        if (model.Regimes is Regimes chain)
        {
            digest.Add("regimes");
            digest.Add(chain.Initial.AsSpan());
            digest.Add(chain.Transitions);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private void AddLinearParts(StateSpaceModel model)
    {
        Array.ForEach([model.Transition, model.NoiseGain, model.Observation, model.StateOffset, model.ObservationOffset], AddStepwise);
        foreach (Mixture mixture in new[] { model.SystemNoise, model.ObservationNoise, model.Initial })
        {
            Add([mixture.Count]);
            foreach (Component component in mixture.Components)
            {
                Add([component.Weight, .. component.Mean]);
                Add(component.Covariance);
            }
        }
    }

    /// <summary>A model of format version 1 has none of these, and keeps its digest.</summary>
    private void AddFurtherParts(StateSpaceModel model)
    {
        if (model.ObservationNoiseGain is Stepwise gain)
        {
            Add("D");
            AddStepwise(gain);
        }

        if (model.Rates is ImmutableMatrix rates)
        {
            Add($"A each {ModelWriter.UnitNames[(int)model.DateUnit]}");
            Add(rates);
        }

        if (model.Family is Family family)
        {
            Add(FamilyJson.KindOf(family));
            Add([family.Size ?? family.Trials ?? 0]);
        }

        AddFunction("motion", model.Motion);
        AddFunction("sensor", model.Sensor);
    }

    private void AddFunction(string role, StateFunction? function)
    {
        if (function is null)
        {
            return;
        }

        Add(role);
        if (function is SensorGroup group)
        {
            foreach (StateFunction sensor in group.Sensors)
            {
                AddFunction("part", sensor);
            }
        }
        else if (function is LinearFunction linear)
        {
            AddStepwise(linear.Matrix);
        }
        else
        {
            (string kind, ImmutableVector coordinates, ImmutableVector numbers) =
                FunctionJson.Describe(function) ?? ("own", [.. function.Angles.Select(angle => (double)angle)], []);
            Add(kind);
            Add([.. coordinates, .. numbers]);
        }
    }

    private void AddStepwise(Stepwise part)
    {
        Add([part.RowCount, part.ColumnCount, part.Varies ? 1 : 0]);
        foreach (ImmutableMatrix matrix in part.Values.Take(part.Varies ? (int)Math.Min(stepCount, int.MaxValue) : 1))
        {
            Add(matrix);
        }
    }

    private void Add(string name) => hash.AppendData(Encoding.UTF8.GetBytes(name));

    private void Add(ImmutableMatrix matrix)
    {
        foreach (ImmutableVector row in matrix)
        {
            Add(row.AsSpan());
        }
    }

    private void Add(ReadOnlySpan<double> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (double value in values)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, value == 0 ? 0 : value);
            hash.AppendData(bytes);
        }
    }
}
