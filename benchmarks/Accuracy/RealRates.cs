using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Training;
using MathNet.Numerics.Distributions;

namespace ChangeDetection.Accuracy;

/// <summary>
/// The incidents in real normal video, against the rate asked for. Each quarter of a camera's footage is watched by
/// activities and thresholds that were learned from the other three. The empty view is learned from all of it.
/// </summary>
internal static class RealRates
{
    private const int Quarters = 4;

    private static readonly double[] Rates = [3, 30, 120];

    private static readonly (string Name, string Path)[] Cameras =
    [
        ("Ped2", "ucsd/ped2/train"), ("Ped1", "ucsd/ped1/train"), ("Le2i", "le2i/train"),
        ("Motorway", "ucsd/traffic/train"), ("Mall", "mall/train"), ("PETS", "pets2009/s2l1.avi"),
        ("Highway", "cdnet/highway.mp4"),
    ];

    /// <summary>Each incident at the lowest rate is named on the standard error.</summary>
    public static Markdown Table(Bench bench)
    {
        var table = new Markdown(["Camera", "Length", .. Rates.Select(rate => $"Incidents, asking {rate} an hour")]);
        var cameras = Array.ConvertAll(Cameras, camera => Count(bench.Data(camera.Path)));
        foreach (var (camera, (seconds, counts)) in Cameras.Zip(cameras))
        {
            table.Row([camera.Name, Spoken.Duration(seconds), .. counts.Select(count => $"{count}")]);
        }

        var hours = cameras.Sum(camera => camera.Seconds) / 3600;
        var totals = Rates.Select((_, i) => cameras.Sum(camera => camera.Counts[i]));
        return table.Row(["**An hour** (90% interval)", Spoken.Duration(3600 * hours), .. totals.Select(PerHour)]);

        // The exact interval for a Poisson count.
        string PerHour(int count) => $"**{count / hours:0}** "
            + $"({(count == 0 ? 0 : Gamma.InvCDF(count, hours, 0.05)):0} to {Gamma.InvCDF(count + 1, hours, 0.95):0})";
    }

    private static (double Seconds, int[] Counts) Count(string path)
    {
        var (inputs, options) = (InputFinder.Find([path]), new TrainingOptions { Continuous = false, Camera = "all" });
        using var footage = new TrainingFootage();
        footage.Read(inputs, options, new Progress<double>(), CancellationToken.None);
        var parts = footage.Clips.Count >= Quarters ? footage.Clips : [.. footage.Clips.SelectMany(Quartered)];
        var counts = new int[Rates.Length];
        for (var quarter = 0; quarter < Quarters; quarter++)
        {
            var isHeldOut = parts.Index().ToLookup(part => part.Index % Quarters == quarter);
            var (model, learner) = Trainer.Learn(
                footage, [.. isHeldOut[false].Select(part => part.Item)], inputs, options, CancellationToken.None);
            foreach (var (i, rate) in Rates.Index())
            {
                var thresholds = ThresholdSet.Of(learner.Scores, rate * model.Training.Seconds / 3600).Thresholds;
                foreach (var (index, part) in isHeldOut[true])
                {
                    var judge = (model with { Thresholds = thresholds }).StartJudge(sensitivity: 1, seed: 0);
                    var incidents = part.Select(snapshot => judge.Judge(snapshot))
                        .SelectMany(frame => frame.Events, (frame, now) => (Frame: frame, now.Incident))
                        .DistinctBy(each => each.Incident).Select(each => each.Frame).ToList();
                    counts[i] += incidents.Count;
                    incidents.FindAll(_ => i == 0).ForEach(frame => Console.Error.WriteLine(
                        $"{path}, part {index + 1}, {frame.Snapshot.Time:0.0} s: {frame.Alarm!.Reason}"));
                }
            }
        }

        return (footage.Seconds, counts);
    }

    private static IEnumerable<IReadOnlyList<Snapshot>> Quartered(IReadOnlyList<Snapshot> clip) => Enumerable
        .Range(0, Quarters)
        .Select(i => new Folds.Stretch(clip, i * clip.Count / Quarters, (i + 1) * clip.Count / Quarters));
}
