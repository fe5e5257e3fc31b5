using global::Onnx;
using Google.Protobuf;
using Locomode.Kernels;
using AttributeType = global::Onnx.AttributeProto.Types.AttributeType;
using DataType = global::Onnx.TensorProto.Types.DataType;

namespace Locomode.Export.Onnx;

/// <summary>
/// Builds a graph for one tick. Values are known by their names, and all history is in one vector of state.
/// </summary>
internal sealed class OnnxGraph
{
    private const int Opset = 13;

    private readonly GraphProto _graph = new() { Name = "locomode" };
    private readonly List<string> _nextState = [];

    public int StateSize { get; private set; }

    public string Constant(FloatTensor tensor)
    {
        var constant = NewConstant(DataType.Float, tensor.Shape);
        constant.FloatData.AddRange(tensor.Values);
        return constant.Name;
    }

    public string Constant(params float[] values) => Constant(new FloatTensor(values));

    public string Wholes(params long[] values)
    {
        var constant = NewConstant(DataType.Int64, [values.Length]);
        constant.Int64Data.AddRange(values);
        return constant.Name;
    }

    public string Node(string operation, params string[] inputs) => Node(operation, null, inputs);

    public string Node(string operation, (string Name, long Value)? attribute, params string[] inputs)
    {
        var node = new NodeProto
        {
            OpType = operation,
            Input = { inputs },
            Output = { $"value{_graph.Node.Count}" },
        };
        if (attribute is var (name, value))
        {
            node.Attribute.Add(
                new AttributeProto
                {
                    Name = name,
                    Type = AttributeType.Int,
                    I = value,
                }
            );
        }

        _graph.Node.Add(node);
        return node.Output[0];
    }

    public string Join(params string[] values) => Node("Concat", ("axis", -1), values);

    /// <summary>Some of the columns of a value.</summary>
    public string Columns(string value, int first, int count) =>
        Node("Slice", value, Wholes(first), Wholes(first + count), Wholes(-1));

    public string Reshape(string value, params long[] shape) => Node("Reshape", value, Wholes(shape));

    public string Affine(string input, AffineMap map) => Node("Gemm", input, Constant(map.Weights), Constant(map.Bias));

    /// <summary>1 where true and 0 where false. Converters for microcontrollers take few kinds of cast.</summary>
    public string AsFloat(string truth) => Node("Where", truth, Constant(1), Constant(0));

    /// <summary>Reduces a row to one column.</summary>
    public string Reduce(string operation, string row)
    {
        string reduced = Node(operation, row);
        var axes = new AttributeProto { Name = "axes", Type = AttributeType.Ints };
        axes.Ints.Add(1);
        _graph.Node[^1].Attribute.Add(axes);
        return reduced;
    }

    /// <summary>Takes the next part of the state: its value now, and a way to say what it becomes.</summary>
    public (string Value, Action<string> Set) State(int size)
    {
        int part = _nextState.Count;
        _nextState.Add("");
        StateSize += size;
        return (Columns("state", StateSize - size, size), next => _nextState[part] = next);
    }

    public byte[] Finish(
        int inputs,
        (string Name, string Value, int Size)[] outputs,
        IEnumerable<KeyValuePair<string, string>> metadata,
        IEnumerable<(string Name, string Value, int Size)>? afterState = null
    )
    {
        _graph.Input.AddRange([Row("tick", inputs), Row("state", StateSize)]);
        foreach (
            var (name, value, size) in outputs
                .Append(("next_state", Join([.. _nextState]), StateSize))
                .Concat(afterState ?? [])
        )
        {
            _graph.Node.Add(
                new NodeProto
                {
                    OpType = "Identity",
                    Input = { value },
                    Output = { name },
                }
            );
            _graph.Output.Add(Row(name, size));
        }

        return new ModelProto
        {
            IrVersion = 7,
            ProducerName = "Locomode",
            OpsetImport = { new OperatorSetIdProto { Version = Opset } },
            Graph = _graph,
            MetadataProps =
            {
                metadata.Select(pair => new StringStringEntryProto { Key = pair.Key, Value = pair.Value }),
            },
        }.ToByteArray();
    }

    private static ValueInfoProto Row(string name, int size) =>
        new()
        {
            Name = name,
            Type = new TypeProto
            {
                TensorType = new TypeProto.Types.Tensor
                {
                    ElemType = (int)DataType.Float,
                    Shape = new TensorShapeProto
                    {
                        Dim =
                        {
                            new[] { 1, size }.Select(side => new TensorShapeProto.Types.Dimension { DimValue = side }),
                        },
                    },
                },
            },
        };

    private TensorProto NewConstant(DataType type, int[] shape)
    {
        var constant = new TensorProto
        {
            Name = $"constant{_graph.Initializer.Count}",
            DataType = (int)type,
            Dims = { shape.Select(side => (long)side) },
        };
        _graph.Initializer.Add(constant);
        return constant;
    }
}
