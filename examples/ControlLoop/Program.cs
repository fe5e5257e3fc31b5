// Chooses a knee's damping from the mode. A CSV file stands in for the sensors: ControlLoop MODEL FILE.csv
using System.Globalization;
using Locomode;

var model = Model.Load(args[0]);
var recognizer = new Recognizer(model);
string[] header = File.ReadLines(args[1]).First().Split(',');
int[] columns = [.. model.Channels.Select(channel => Array.IndexOf(header, channel))];
double damping = 1;

foreach (string[] row in File.ReadLines(args[1]).Skip(1).Select(line => line.Split(',')))
{
    float[] sample = [.. columns.Select(column => ValueOf(row[column]))];
    var decision = recognizer.Step(double.Parse(row[0], CultureInfo.InvariantCulture), sample);

    // A stiff knee is the safe answer to a fault; while the model is unsure, nothing changes.
    double wanted = decision switch
    {
        { Status: DecisionStatus.Fault } => 1,
        { Status: DecisionStatus.Ok, Label: "stair_down" or "ramp_down" } => 0.8,
        { Status: DecisionStatus.Ok } => 0.3,
        _ => damping,
    };
    if (wanted != damping)
    {
        damping = wanted;
        Console.WriteLine($"{row[0]} s: {decision.Label}, damping {damping}");
    }
}

// The recogniser takes NaN for a missing value.
static float ValueOf(string cell) => cell == "" ? float.NaN : float.Parse(cell, CultureInfo.InvariantCulture);
