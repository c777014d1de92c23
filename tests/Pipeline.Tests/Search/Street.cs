using System.Text;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Search;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Tests.Search;

/// <summary>Labelled tables of a street 1000 by 500, at 5 frames a second, and the results of watching them.</summary>
internal sealed class Street : IDisposable
{
    public const string Places = """
        view: [1000, 500]
        zones:
          porch: [[0.4, 0.5], [0.6, 0.5], [0.6, 0.7], [0.4, 0.7]]
        lines:
          gate: [[0.8, 0], [0.8, 1]]

        """;

    private static readonly Lazy<CameraModel> Trained = new(() =>
    {
        using var street = new Street();
        var table = street.Write("usual.csv", 0, 200);
        return CameraModel.Train([table], new TrainingOptions { FrameRate = 5, Activity = ActivityKind.Scene });
    });

    public static CameraModel Model => Trained.Value;

    public ScratchFolder Folder { get; } = new();

    public string Results => Folder["results"];

    /// <summary>
    /// Number N sets out from the left at 10 N seconds, and takes 20 s to cross. The even ones are people, who pass
    /// through the porch from 8 to 12 s later. The odd ones are cars, one of whose rows in five calls them people.
    /// </summary>
    public string Write(string name, int from, int to, string heading = "class")
    {
        var text = new StringBuilder($"frame,id,x,y,width,height,{heading}\n");
        for (var frame = 5 * from; frame < 5 * to; frame++)
        {
            for (var id = Math.Max(0, (frame / 50) - 1); id <= frame / 50; id++)
            {
                var (x, y) = ((10 * (frame - (50 * id))) + 5, 275 + (100 * (id % 2)) + Math.Sin(frame + id));
                var label = id % 2 == 0 || frame % 5 == 4 ? "person" : "car";
                text.Append(Invariant($"{frame - (5 * from)},{id},{x},{y:0.##},20,50,{label}\n"));
            }
        }

        return Folder.Write(name, text.ToString());
    }

    public Batch Detect(string input, string rules = "", DetectionOptions? options = null)
    {
        options = (options ?? new()) with { FrameRate = 5, RulesPath = Folder.Write("rules.yaml", Places + rules) };
        return Batch.Detect(new BatchRun(Model.Stored, [input], Results, options) { Camera = "street" }, default);
    }

    public IReadOnlyList<FoundTrack> Find(TrackQuery? query = null)
    {
        using var index = TrackIndex.Open(Results);
        return index.Find(query ?? new TrackQuery()).Tracks;
    }

    public void Dispose() => Folder.Dispose();
}
