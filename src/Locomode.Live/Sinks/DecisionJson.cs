using System.Buffers;
using System.Text.Json;
using Locomode.Decoding;
using Locomode.Live.Deciding;

namespace Locomode.Live.Sinks;

/// <summary>
/// One sample's decisions as a JSON object. Labels and statuses come as numbers too, since plotters ignore text. With
/// several models, each has an object under its name.
/// </summary>
internal sealed class DecisionJson(Ensemble ensemble, Extras extras)
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlySpan<byte> Of(double timeS, ReadOnlySpan<FullDecision> decisions)
    {
        _bytes.ResetWrittenCount();
        using var json = new Utf8JsonWriter(_bytes);
        json.WriteStartObject();
        json.WriteNumber("time", timeS);
        for (int index = 0; index < decisions.Length; index++)
        {
            if (decisions.Length > 1)
            {
                json.WriteStartObject(ensemble.Names[index]);
            }

            Write(json, decisions[index], ensemble.Models[index]);
            if (decisions.Length > 1)
            {
                json.WriteEndObject();
            }
        }

        json.WriteEndObject();
        json.Flush();
        return _bytes.WrittenSpan;
    }

    private void Write(Utf8JsonWriter json, FullDecision full, Model model)
    {
        var decision = full.Main;
        json.WriteString("label", decision.Label);
        json.WriteNumber("label_index", decision.LabelIndex);
        json.WriteNumber("confidence", MathF.Round(decision.Confidence, 4));
        json.WriteString("status", decision.Status.Name());
        json.WriteNumber("status_index", (int)decision.Status);
        if (model.HasCycle)
        {
            json.WriteNumber("cycle", MathF.Round(decision.Cycle, 4));
        }

        if (model.Transitions.Count > 0)
        {
            json.WriteString("transition", decision.Transition);
        }

        Write(json, full, model, Extras.None);
        if (model.ShowsStrideRate)
        {
            json.WriteNumber("stride_rate_hz", MathF.Round(decision.StrideRateHz, 4));
        }

        json.WriteString("reason", decision.Reason.Name());
        json.WriteNumber("reason_index", (int)decision.Reason);
        foreach (var extra in (ReadOnlySpan<Extras>)[Extras.Bands, Extras.Probabilities])
        {
            if (extras.HasFlag(extra))
            {
                Write(json, full, model, extra);
            }
        }
    }

    private static void Write(Utf8JsonWriter json, FullDecision full, Model model, Extras extra)
    {
        foreach (
            var (column, cell) in model.Parts.Outputs.Columns.Zip(full.Cells).Where(one => one.First.Extra == extra)
        )
        {
            Write(json, column, cell);
        }
    }

    private static void Write(Utf8JsonWriter json, DecisionColumn column, float cell)
    {
        if (column.Format == ColumnFormat.Label)
        {
            json.WriteString(column.Name, column.Labels[(int)cell]);
            json.WriteNumber($"{column.Name}_index", (int)cell);
            return;
        }

        json.WriteNumber(column.Name, column.Format == ColumnFormat.Share ? MathF.Round(cell, 4) : cell);
    }
}
