using ChangeDetection.Media.Video;
using ChangeDetection.Scenarios.Disturbances;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Accuracy;

/// <summary>
/// Ped2 with each trouble of real cameras added, to normal clips left out of training and to the test clips.
/// </summary>
internal static class DisturbedClips
{
    /// <summary>Every fourth normal clip is left out.</summary>
    public static (string[] Training, string[] LeftOut) SplitPed2(Bench bench)
    {
        var clips = bench.TrainingClips(Bench.Ped2);
        var leftOut = clips.Where((_, i) => i % 4 == 1).ToArray();
        return ([.. clips.Except(leftOut)], leftOut);
    }

    public static Markdown Table(Bench bench)
    {
        var (training, leftOut) = SplitPed2(bench);
        var model = bench.Train(training);
        var table = new Markdown(
            "Added", "Alarms in 4 normal clips", "Camera warnings", "Test clips found", "Frame AUC");
        Row("Nothing", clips => clips);
        foreach (var disturbance in CameraTroubles.All)
        {
            Row(disturbance.Name, clips => Disturb(bench.NewFolder(), clips, disturbance));
        }

        Row("Twice the size", clips => bench.Filter("scale=720:480", clips));
        Row("720p, heavily compressed (CRF 30)", clips => bench.Filter("scale=1080:720", quality: 30, clips));
        Row("Two thirds of the size", clips => bench.Filter("scale=240:160", clips));
        Row("Frames repeated to make 25 a second", clips => bench.Filter("fps=25", clips), keepsFrames: false);
        Row("Every other frame only", clips => bench.Filter("fps=5", clips), keepsFrames: false);
        return table;

        // Labels count frames, so without the same frames a clip is found if it has any event.
        void Row(string name, Func<string[], string[]> change, bool keepsFrames = true)
        {
            var normal = bench.Detect(model, change(leftOut));
            var test = bench.Detect(model, change(bench.TestClips(Bench.Ped2)));
            var report = keepsFrames ? bench.Evaluate(test, Bench.Ped2) : null;
            table.Row(
                name,
                $"{normal.Sum(clip => clip.Events.Count)}",
                $"{normal.Concat(test).Sum(clip => clip.Warnings.Count)}",
                $"{report?.ClipsFound ?? test.Count(clip => clip.Events.Count > 0)} of {test.Count}",
                $"{report?.Score.PooledAuc:0.000}");
        }
    }

    /// <summary>Ped2 by day and under infrared, with a model of its normal clips in one lighting and in both.</summary>
    public static Markdown DayAndNight(Bench bench)
    {
        var (training, leftOut) = SplitPed2(bench);
        var test = bench.TestClips(Bench.Ped2);
        var dusk = CameraTroubles.All.Single(trouble => trouble.Name == "Switch to infrared");
        var night = dusk with { Apply = (frame, time) => dusk.Apply(frame, time + CameraTroubles.Onset) };
        var (dark, switching) = (Disturb(bench.NewFolder(), test, night), Disturb(bench.NewFolder(), leftOut, dusk));
        var table = new Markdown("Trained on", "By day", "By night", "Alarms in 4 normal clips with a switch at 5 s");
        Row("Day", training);
        Row("Day and night", [.. training, .. Disturb(bench.NewFolder(), training, night)]);
        return table;

        void Row(string name, string[] clips)
        {
            var model = bench.Train(clips);
            var alarms = bench.Detect(model, switching).SelectMany(clip => clip.Events)
                .Select(found => $"`{found.Kind}` at {found.Start:0.0} s").DefaultIfEmpty("None");
            table.Row(name, Found(test), Found(dark), string.Join(", ", alarms));

            string Found(string[] watched)
            {
                var report = bench.Evaluate(bench.Detect(model, watched), Bench.Ped2);
                return $"{report.ClipsFound} of {report.AbnormalClips}; AUC {report.Score.PooledAuc:0.000}";
            }
        }
    }

    private static string[] Disturb(string folder, string[] clips, Disturbance disturbance) =>
    [
        .. clips.AsParallel().AsOrdered().Select(clip =>
        {
            var (footage, copy) = (Footage.Open(clip), Path.Combine(folder, Path.GetFileName(clip)));
            using var reader = footage.Read(footage.Info.Size, PixelLayout.Grey);
            using var encoder = new VideoEncoder(copy, footage.Info, quality: 18);
            using var grey = new Plane<byte>(footage.Info.Size);
            while (reader.TryRead(grey.Pixels, out var time))
            {
                disturbance.Apply(grey.Mat, time);
                using var colour = grey.Mat.CvtColor(ColorConversionCodes.GRAY2BGR);
                encoder.Write(colour, time);
            }

            encoder.Finish();
            return copy;
        }),
    ];
}
