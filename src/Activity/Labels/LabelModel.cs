using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace ChangeDetection.Activity.Labels;

/// <summary>Which named things training showed, and where. It finds a bicycle where only people have been.</summary>
/// <param name="Side">The side of a cell, in the coordinates of the objects.</param>
/// <param name="Cells">For each cell and label, how many tracks of that label entered the cell.</param>
internal sealed record LabelModel(double Side, IReadOnlyList<LabelModel.Cell> Cells) : IActivity<LabelModel>
{
    // Fewer named tracks than this do not show what is rare.
    private const int FewestTracks = 10;

    // A cell's side, in the median of the objects' longer sides.
    private const double CellSide = 3;

    // Bounds the model, whatever a table calls its objects.
    private const int MostCells = 5000;

    // In nats. At the least threshold, a label is that of fewer than one in twenty tracks at the place.
    private static readonly Channel[] Only =
        [new("label.object", Detector.Ell, Math.Log(20)) { Share = 4, Specificity = Specificity.Presence }];

    public static string Name => "labels";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Unfamiliar];

    public static IJsonTypeInfoResolver Json => LabelJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public static Decision Choose(Lesson lesson) => lesson.Unless(
        lesson.Known.Any(known => known is LabelModel) || Named(lesson.Clips).Any()
            ? null
            : "nothing names the objects; see --detector",
        "objects are named, so a kind that is new to a place can be told");

    public static LabelModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
    {
        var side = lesson.Known.OfType<LabelModel>().FirstOrDefault()?.Side ?? SideFor(clips);
        var visits = clips.SelectMany((clip, i) => Named([clip])
            .Select(seen => (Clip: i, seen.Id, Cell: Cell.Of(seen, side))).Distinct()).ToList();
        var tracks = visits.DistinctBy(visit => (visit.Clip, visit.Id)).Count();
        return tracks >= FewestTracks
            ? new LabelModel(side, Summed(visits.Select(visit => visit.Cell)))
            : throw new InvalidDataException($"{FewestTracks} objects must be named, and {tracks} are.");
    }

    public LabelModel Merge(LabelModel later) => this with { Cells = Summed(Cells.Concat(later.Cells)) };

    public IActivity Faded(double keep) =>
        this with { Cells = [.. Cells.Select(cell => cell with { Tracks = (float)(keep * cell.Tracks) })] };

    public IActivityScorer Start(int seed) => new LabelScorer(this);

    public IReadOnlyList<string> Describe()
    {
        var all = Cells.Sum(cell => cell.Tracks);
        var kinds = Cells.GroupBy(
            cell => cell.Label, (label, own) => (Label: label, Share: own.Sum(cell => cell.Tracks) / all));
        return [string.Join(", ", kinds.OrderByDescending(kind => kind.Share).Take(8)
            .Select(kind => Invariant($"{kind.Label} {kind.Share:0.#%}")))];
    }

    public void Validate()
    {
        if (!(Side > 0) || Cells.Count == 0 || !Cells.All(cell => cell.Tracks >= 0))
        {
            throw new InvalidDataException("its counts of labels are out of range");
        }
    }

    private static IEnumerable<SeenObject> Named(IEnumerable<IReadOnlyList<Snapshot>> clips) =>
        clips.SelectMany(clip => clip).SelectMany(snapshot => snapshot.Believed).Where(seen => seen.Label is not null);

    // Bare points have no size, so their cells are as large as their whole range, and place plays little part.
    private static double SideFor(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var firsts = clips.SelectMany(clip => Named([clip]).DistinctBy(seen => seen.Id)).ToList();
        var side = firsts.Select(seen => Math.Max(seen.Box.Width, seen.Box.Height)).Order()
            .ElementAtOrDefault(firsts.Count / 2);
        return side > 0 ? CellSide * side : firsts.Select(seen => Math.Abs(seen.X) + Math.Abs(seen.Y)).Append(1).Max();
    }

    private static Cell[] Summed(IEnumerable<Cell> cells) =>
    [
        .. cells.GroupBy(
            cell => cell with { Tracks = 0 }, (place, own) => place with { Tracks = own.Sum(cell => cell.Tracks) })
            .OrderByDescending(cell => cell.Tracks).Take(MostCells),
    ];

    internal sealed record Cell(int X, int Y, string Label, float Tracks)
    {
        public static Cell Of(in SeenObject seen, double side) =>
            new((int)Math.Floor(seen.X / side), (int)Math.Floor(seen.Y / side), seen.Label!, 1);
    }
}

[JsonSerializable(typeof(LabelModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class LabelJson : JsonSerializerContext;
