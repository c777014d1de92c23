using ChangeDetection.Activity.Labels;

namespace ChangeDetection.Activity.Tests.Labels;

/// <summary>People use a pavement, and cars and a few bicycles a road far below it.</summary>
public sealed class LabelTests
{
    private const double Pavement = 50;
    private const double Road = 500;

    private static readonly LabelModel Street =
        Learn((60, "person", Pavement), (60, "car", Road), (10, "bicycle", Road));

    [Theory]
    [InlineData("person", Pavement, false)]
    [InlineData("bicycle", Road, false)]
    [InlineData("bicycle", Pavement, true)]
    [InlineData("person", Road, true)]
    [InlineData(null, Pavement, false)]
    public void Only_a_kind_that_is_new_to_its_place_is_found(string? label, double y, bool isFound) =>
        Assert.Equal(isFound, Judge(Street, label, y) is not null);

    [Fact]
    public void The_reason_names_the_thing_and_what_is_usual_there() =>
        Assert.Matches("^bicycle, new to this place: 0 passed .* of 'person'$", Judge(Street, "bicycle", Pavement));

    [Fact]
    public void An_update_makes_it_usual() =>
        Assert.Null(Judge(Street.Merge(Learn((12, "bicycle", Pavement))), "bicycle", Pavement));

    [Fact]
    public void Footage_with_no_names_does_not_learn_them() =>
        Assert.False(LabelModel.Choose(new Lesson([Pass(null, Road)])).Used);

    private static string? Judge(LabelModel model, string? label, double y)
    {
        var (scorer, values) = (model.Start(seed: 0), new double[1]);
        Pass(label, y).ForEach(snapshot => scorer.Score(snapshot, values));
        return values[0] >= model.Channels[0].LeastThreshold ? scorer.Explain(0).Reason : null;
    }

    private static LabelModel Learn(params (int Count, string Label, double Y)[] kinds)
    {
        var lesson = new Lesson([.. kinds.SelectMany(kind => Enumerable.Repeat(Pass(kind.Label, kind.Y), kind.Count))]);
        return LabelModel.Learn(lesson.Clips, lesson);
    }

    private static List<Snapshot> Pass(string? label, double y) =>
    [
        .. Enumerable.Range(0, 40).Select(frame => new Snapshot(
            frame, frame / 5.0,
            [new SeenObject(1, 10 * frame, y, Box.Around(10 * frame, y, 15, 30)).WithLabel(label)])),
    ];
}
