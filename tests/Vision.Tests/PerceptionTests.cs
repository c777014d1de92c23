using OpenCvSharp;

namespace ChangeDetection.Vision.Tests;

public class PerceptionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    public void An_object_has_its_true_centroid_and_velocity(int step)
    {
        using var stage = new Stage();

        var last = Enumerable.Range(0, 12)
            .Select(frame => stage.Show(new Rect(10 + (step * frame), 30, 20, 32))).ToList()[^1];

        Assert.Equal(20 + (step * 11), Assert.Single(last).X, 0.6);
        Assert.Equal(
            10 * step, stage.Perception.Objects.MaxBy(each => each.Confidence)!.Track.Seen.FlowVelocity.X, 1.0 * step);
    }

    [Fact]
    public void An_object_keeps_its_identity_behind_a_post()
    {
        using var stage = new Stage { Post = new Rect(80, 0, 24, 100) };

        var frames = Enumerable.Range(0, 50).Select(frame => stage.Show(Walker(10 + (3 * frame)))).ToList();

        Assert.Contains(frames[10..], objects => objects.Length == 0);
        Assert.Equal(Assert.Single(frames[10]).Id, Assert.Single(frames[^1]).Id);
    }

    [Fact]
    public void Two_who_merge_and_split_keep_their_own_identities()
    {
        using var stage = new Stage();

        var frames = Enumerable.Range(0, 70)
            .Select(frame => stage.Show(Walker(20 + (2 * frame)), Walker(165 - (2 * frame), y: 38))).ToList();

        Assert.Equal(2, frames[10].Length);
        Assert.Equal(frames[10].Select(seen => seen.Id).Reverse(), frames[^1].Select(seen => seen.Id));
    }

    [Fact]
    public void An_object_that_stops_stays_but_one_that_only_appeared_fades()
    {
        using var stage = new Stage();

        var frames = Enumerable.Range(0, 200)
            .Select(frame => stage.Show(Walker(10 + (2 * Math.Min(frame, 40))), Walker(160))).ToList();

        Assert.Equal(96, Assert.Single(frames[^1]).X, 0.6);
        Assert.Equal(0, stage.Perception.Moving[166, 45]);
    }

    [Fact]
    public void A_quick_object_that_stops_dead_in_a_picture_with_no_noise_is_kept()
    {
        using var stage = new Stage();

        var frames = Enumerable.Range(0, 100).Select(frame => stage.Show(Walker(10 + (4 * Math.Min(frame, 25)))));

        Assert.Equal((1, 116), Assert.Single(frames.ToList()[^1]));
    }

    [Fact]
    public void An_object_is_found_at_once_after_a_long_stillness()
    {
        using var stage = new Stage();
        Assert.All(Enumerable.Range(0, 103), _ => Assert.Empty(stage.Show()));

        var frames = Enumerable.Range(0, 4).Select(frame => stage.Show(Walker(10 + (3 * frame)))).ToList();

        Assert.Single(frames[^1]);
    }

    [Fact]
    public void No_track_lives_on_through_a_change_of_tones_that_no_exposure_explains()
    {
        using var stage = new Stage();
        var before = Assert.Single(Enumerable.Range(0, 20).Select(i => stage.Show(Walker(10 + (3 * i)))).ToList()[^1]);

        stage.Tones = [.. Enumerable.Range(0, 256).Select(level => (byte)(level + (30 * Math.Sin(level / 3.0))))];
        var after = Enumerable.Range(20, 30).Select(i => stage.Show(Walker(10 + (3 * i)))).ToList();

        Assert.DoesNotContain(after[1..].SelectMany(frame => frame), seen => seen.Id == before.Id);
        Assert.Equal(163, Assert.Single(after[^1]).X, 2.0);
    }

    [Fact]
    public void A_sprint_is_not_taken_for_dropped_frames_after_its_first_step()
    {
        using var stage = new Stage();
        var x = 10;

        var speeds = Enumerable.Range(0, 18).Select(frame => Speed(stage, x += frame < 12 ? 2 : 8)).ToList();

        Assert.All(speeds[13..], speed => Assert.Equal(80, speed, 8.0));
    }

    [Fact]
    public void Dropped_frames_are_not_taken_for_speed()
    {
        using var stage = new Stage();
        var x = 10;

        var speeds = Enumerable.Range(0, 24).Select(frame => Speed(stage, x += frame is 12 or 14 ? 6 : 2)).ToList();

        Assert.All(speeds[10..], speed => Assert.Equal(20, speed, 3.0));
    }

    // Each digit is a step's length in frames of the camera, before its rate was changed.
    [Theory]
    [InlineData("1121212")]
    [InlineData("1112")]
    [InlineData("23")]
    [InlineData("22323")]
    public void Steps_that_a_change_of_rate_left_uneven_give_a_steady_speed(string steps)
    {
        using var stage = new Stage();
        var (x, usual) = (4, 20 * steps.Average(digit => digit - '0'));

        var speeds = Enumerable.Range(0, 24)
            .Select(frame => Speed(stage, x += 2 * (steps[frame % steps.Length] - '0'))).ToList();

        Assert.All(speeds[12..], speed => Assert.Equal(usual, speed, 0.15 * usual));
    }

    [Fact]
    public void A_sprint_is_seen_through_uneven_steps()
    {
        using var stage = new Stage();
        var x = 4;

        var speeds = Enumerable.Range(0, 24)
            .Select(frame => Speed(stage, x += (2 + (frame % 2)) * (frame < 14 ? 1 : 3))).ToList();

        Assert.All(speeds[10..14], speed => Assert.Equal(25, speed, 4.0));
        Assert.All(speeds[19..], speed => Assert.InRange(speed, 2.3 * 25, 3.3 * 25));
    }

    [Fact]
    public void The_background_adapts_at_its_full_rate_while_the_view_is_quiet()
    {
        var place = new Rect(100, 50, 8, 8);
        using var stage = new Stage { Glow = (place, 14) };
        Assert.All(Enumerable.Range(0, 120), _ => Assert.Empty(stage.Show()));

        // Two time constants have absorbed all but 2 of the 14 levels, so 16 more stay under the threshold of 22.
        stage.Glow = (place, 30);
        stage.Show();

        Assert.Equal(0, Cv2.CountNonZero(stage.Perception.Moving.Mat));
    }

    private static double Speed(Stage stage, int x) =>
        stage.Show(new Rect(x, 30, 24, 32)).Length > 0
            ? stage.Perception.Objects.MaxBy(each => each.Confidence)!.Track.Seen.FlowVelocity.X : 0;

    private static Rect Walker(int x, int y = 30) => new(x, y, 12, 32);
}
