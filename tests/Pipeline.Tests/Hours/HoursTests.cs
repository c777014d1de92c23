using ChangeDetection.Formats.Models;

namespace ChangeDetection.Pipeline.Tests.Hours;

public sealed class HoursTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("2024-04-09 03:00", true)]
    [InlineData("2024-04-09 12:00", false)]
    [InlineData("2024-04-14 12:00", true)]
    [InlineData("2024-04-09 06:50", false)]

    // Counted in UTC, the first would fall in summer's rush, and the second among winter's last walkers.
    [InlineData("2024-11-05 06:15", true)]
    [InlineData("2024-04-09 18:45", true)]
    public void An_ordinary_walk_is_abnormal_only_at_a_quiet_hour(string wall, bool isAbnormal)
    {
        var time = DateTime.Parse(wall, null);
        foreach (var isWall in (bool[])[false, true])
        {
            var events = Events(Yard.Model, [time], isWall);
            Assert.Equal(isAbnormal ? ["wrong-time"] : [], events.Select(found => found.Kind));
            Assert.All(events, found => Assert.Contains($"{time:HH:mm} on a {time.DayOfWeek}", found.Reason));
            Assert.All(events, found => Assert.Equal(isWall, found.StartTime!.Value.Kind != DateTimeKind.Utc));
        }
    }

    [Fact]
    public void A_further_week_with_its_morning_rushes_has_nobody_at_the_wrong_time() => Assert.DoesNotContain(
        Events(Yard.Model, Yard.Arrivals(Yard.First.AddDays(14), 7, 2)), found => found.Kind == "wrong-time");

    [Fact]
    public void Days_that_are_added_by_update_turn_the_hours_on()
    {
        var model = CameraModel.Train([Yard.Write(_folder["a.csv"], Yard.Arrivals(Yard.First, 2, 1))], Yard.Options);
        DateTime[] night = [Yard.First.AddDays(8).AddHours(3)];
        Assert.Contains(ModelSummary.Of(model.Stored).CannotRaise, spot => spot.Kind == "wrong-time");
        Assert.Empty(Events(model, night));

        model = model.Update([Yard.Write(_folder["b.csv"], Yard.Arrivals(Yard.First.AddDays(2), 5, 2))]);
        model.Save(_folder["model"]);
        Assert.Equal("wrong-time", Assert.Single(Events(CameraModel.Load(_folder["model"]), night)).Kind);
    }

    [Fact]
    public void A_walk_that_is_marked_normal_excuses_its_own_hour_only()
    {
        var night = Yard.First.AddDays(15).AddHours(3);
        var marks = _folder.Write(
            "marks.csv", $"source,start,end,mark\n{Yard.Write(_folder["guard.csv"], [night])},0,9,normal");
        var model = Yard.Model.Update([], new UpdateOptions { MarksPath = marks });

        Assert.Empty(Events(model, [night.AddDays(1).AddMinutes(20)]));
        Assert.Single(Events(model, [night.AddDays(1).AddHours(-2)]));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(10, false)]
    public void A_session_judges_the_hour_once_it_is_given_its_start(int hour, bool isAbnormal)
    {
        using var session = Yard.Model.StartSession();
        session.StartTime = new DateTime(2024, 4, 9, hour, 0, 0, DateTimeKind.Utc);
        var verdicts = Enumerable.Range(0, 4)
            .Select(second => session.ProcessTracks([new(1, new Box(1.4 * second, 5.5, 0, 0))], second)).ToList();
        Assert.Equal(isAbnormal, verdicts[^1].IsAlarm);
    }

    private IReadOnlyList<AbnormalEvent> Events(
        CameraModel model, IEnumerable<DateTime> arrivals, bool isWall = false) =>
        model.Detect(Yard.Write(_folder["test.csv"], arrivals, isWall), _folder["out"]).Events;
}
