using ChangeDetection.Vision.Objects;
using OpenCvSharp;
using static ChangeDetection.Vision.Tests.PaintedStage;

namespace ChangeDetection.Vision.Tests.Objects;

public sealed class ObjectTests
{
    [Fact]
    public void Someone_who_walks_in_and_stands_for_minutes_stays_one_object()
    {
        using var stage = new PaintedStage();
        stage.Show(3, (frame, time) => Block(frame, (40 * time) - 20, 50, 20, 60));
        var id = Assert.Single(stage.Objects).Track.Id;

        stage.Show(130, (frame, _) => Block(frame, 96, 50, 20, 60));

        var standing = Assert.Single(stage.Objects);
        Assert.Equal((id, true), (standing.Track.Id, standing.Track.HasTravelled));
        Assert.InRange(standing.Blob.Area, 1100, 1400);
    }

    [Fact]
    public void What_was_there_from_the_start_is_doubted_until_it_stirs()
    {
        using var stage = new PaintedStage();
        stage.Show(10, (frame, _) => Block(frame, 100, 50, 20, 60));
        Assert.Empty(stage.Objects);
        Assert.Equal(Doubts.Fixed, Assert.Single(stage.Perception.Objects).Doubt);

        stage.Show(2, (frame, time) => Block(frame, 100 + (3 * Math.Sin(3 * time)), 50, 20, 60));

        Assert.Single(stage.Objects);
    }

    [Fact]
    public void Every_member_of_a_formation_that_sways_on_the_spot_is_one_believed_object()
    {
        using var stage = new PaintedStage();
        var (random, drift, seen) = (new Random(1), new Point2d[5], new List<int[]>());

        for (var frame = 0; frame < 150; frame++)
        {
            stage.Show(0.1, (picture, _) =>
            {
                for (var i = 0; i < drift.Length; i++)
                {
                    drift[i] =
                        (drift[i] * 0.9) + (new Point2d(random.NextDouble() - 0.5, random.NextDouble() - 0.5) * 5);
                    var corner = new Point(25 + (45 * i) + drift[i].X, 120 - (22 * i) + drift[i].Y);
                    picture.Rectangle(new Rect(corner, new Size(10, 18)), Scalar.All(50), -1);
                }
            });
            seen.Add([.. stage.Objects.Select(each => each.Track.Id)]);
        }

        Assert.Equal(5, seen[20].Length);
        Assert.All(seen[20..], ids => Assert.Equal(seen[20], ids));
    }

    [Fact]
    public void The_gap_that_a_learned_thing_left_is_never_an_object()
    {
        using var stage = new PaintedStage(view => Block(view, 100, 50, 32, 32));
        for (var frame = 0; frame < 20; frame++)
        {
            stage.Show(0.1, (_, _) => { });
            Assert.Empty(stage.Objects);
        }

        Assert.Empty(stage.Perception.Objects);
    }

    [Fact]
    public void Moved_furniture_joins_the_view()
    {
        using var stage = new PaintedStage(view => Block(view, 40, 50, 32, 32));

        stage.Show(2, (frame, _) => Block(frame, 150, 80, 32, 32));

        Assert.Empty(stage.Perception.Objects);
    }

    [Fact]
    public void A_passer_by_keeps_their_own_outline_in_front_of_something_that_rests()
    {
        using var stage = new PaintedStage();

        stage.Show(3, (frame, time) =>
        {
            frame.Rectangle(new Rect(80, 95, 70, 20), Scalar.All(245), -1);
            Block(frame, 35 * time, 50, 20, 60);
        });

        Assert.InRange(Assert.Single(stage.Objects, each => each.Track.HasTravelled).Extent.Size.X, 20, 24);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void A_bag_is_unattended_once_its_owner_has_gone(int ownerStays, bool isUnattended)
    {
        using var stage = new PaintedStage();

        stage.Show(10, (frame, time) =>
        {
            Block(frame, (30 * Math.Min(time, ownerStays == 1 ? 3.3 : 10)) - 20, 50, 20, 60);
            Block(frame, (30 * Math.Min(time, 3)) - 36, 90, 16, 20);
        });

        Assert.Equal(isUnattended, stage.Objects.Any(each => each.Unattended > 3 && each.Extent.Size.Y < 30));
    }

    [Fact]
    public void Something_that_fills_most_of_the_view_is_an_object_and_not_new_light()
    {
        using var stage = new PaintedStage();

        stage.Show(4, (frame, time) => Block(frame, Math.Min(0, (80 * time) - 168), 0, 168, 160));

        Assert.InRange(Assert.Single(stage.Objects).Blob.Area, 0.65 * 240 * 160, 0.75 * 240 * 160);
    }

    [Fact]
    public void A_hard_shadow_is_no_object_and_someone_in_it_is()
    {
        using var stage = new PaintedStage();

        stage.Show(3, (frame, time) =>
        {
            Block(frame, 50 * time, 60, 16, 40);
            using var shade = new Mat(frame, new Rect(90, 30, 120, 110));
            shade.ConvertTo(shade, -1, time < 0.5 ? 1 : 0.55);
        });

        Assert.InRange(Assert.Single(stage.Objects).Extent.Area, 500, 900);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(5, 0)]
    public void What_is_out_of_focus_is_no_object(double blur, int objects)
    {
        // Blur is judged against the view's own edges, and the stage's ground has no sharp one.
        static void Railings(Mat frame) => Enumerable.Range(0, 12).ToList()
            .ForEach(i => frame.Rectangle(new Rect(6 + (20 * i), 4, 6, 30), Scalar.All(40), -1));
        using var stage = new PaintedStage(Railings);

        stage.Show(2, (frame, time) =>
        {
            Railings(frame);
            using Mat disc = new(frame.Size(), MatType.CV_8UC1, Scalar.Black), kept = new();
            disc.Circle((int)(60 * time), 80, 16, Scalar.White, -1);
            Cv2.GaussianBlur(disc, disc, default, blur);
            Cv2.BitwiseNot(disc, kept);
            Cv2.Multiply(frame, kept, frame, 1 / 255.0);
        });

        Assert.Equal(objects, stage.Objects.Length);
    }

    [Fact]
    public void What_comes_from_nowhere_is_an_object_only_once_it_has_lasted()
    {
        using var stage = new PaintedStage();
        stage.Show(1, (_, _) => { });

        stage.Show(3, (frame, _) => Block(frame, 100, 60, 32, 32));
        Assert.Empty(stage.Objects);

        stage.Show(3, (frame, _) => Block(frame, 100, 60, 32, 32));
        Assert.Single(stage.Objects);
    }

    [Fact]
    public void The_light_is_patchy_at_the_edge_of_a_shadow_and_not_far_from_it()
    {
        using var stage = new PaintedStage();
        stage.Show(1, (_, _) => { });

        stage.Show(1, (frame, _) =>
        {
            using var shade = new Mat(frame, new Rect(150, 30, 80, 110));
            shade.ConvertTo(shade, -1, 0.55);
        });

        Assert.True(stage.Perception.Foreground.Model.Luma.Light.IsUneven(new Extent(new(135, 60), new(155, 100))));
        Assert.False(stage.Perception.Foreground.Model.Luma.Light.IsUneven(new Extent(new(35, 60), new(55, 100))));
    }

    [Fact]
    public void A_band_that_the_decoder_lost_hides_nobody_beside_it_and_leaves_nothing_behind()
    {
        using var stage = new PaintedStage();
        stage.Show(2, (frame, time) => Block(frame, 30 * time, 20, 20, 60));

        // It touches the walker's feet.
        stage.Show(2, (frame, time) =>
        {
            Block(frame, 60 + (30 * time), 20, 20, 60);
            Block(frame, 0, 78, 240, 30);
        });
        Assert.InRange(Assert.Single(stage.Objects).Extent.Size.X, 20, 24);

        stage.Show(0.1, (frame, _) => Block(frame, 120, 20, 20, 60));
        Assert.InRange(Assert.Single(stage.Objects).Extent.Size.Y, 60, 64);
    }

    [Fact]
    public void A_smeared_picture_is_reported_as_obscured()
    {
        using var stage = new PaintedStage();
        stage.Show(1, (_, _) => { });
        Assert.False(stage.Perception.IsObscured);

        stage.Show(1, (frame, _) =>
        {
            using Mat last = frame.Row(79), rest = frame.RowRange(80, 160);
            Cv2.Repeat(last, 80, 1, rest);
        });

        Assert.True(stage.Perception.IsObscured);
        Assert.Empty(stage.Objects);
    }
}
