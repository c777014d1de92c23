using Onnx;

// Keeps ResNet-18's first three stages, which end at its last layer of 256 channels, and lets pictures be of any size.
const string Last = "ReLU347_Output_0";

if (args is not [var source, var target])
{
    Console.Error.WriteLine("Usage: RESNET18.onnx OUTPUT.onnx");
    return 2;
}

var model = ModelProto.Parser.ParseFromFile(source);
var graph = model.Graph;
var kept = graph.Node.Take(1 + graph.Node.ToList().FindIndex(node => node.Output.Contains(Last))).ToList();
if (kept.Count == 0)
{
    Console.Error.WriteLine($"{source}: has no layer {Last}.");
    return 1;
}

var used = kept.SelectMany(node => node.Input).ToHashSet();
var weights = graph.Initializer.Where(tensor => used.Contains(tensor.Name)).ToList();
var picture = graph.Input.Single(input => graph.Initializer.All(tensor => tensor.Name != input.Name));
picture.Type.TensorType.Shape = null;
var output = picture.Clone();
output.Name = Last;

// From version 4 of the format on, weights need not be listed as inputs, and can then be folded as constants.
model.IrVersion = Math.Max(model.IrVersion, 4);
model.Graph = new GraphProto
{
    Name = "appearance",
    Node = { kept },
    Initializer = { weights },
    Input = { picture },
    Output = { output },
};
model.WriteToFile(target);
return 0;
