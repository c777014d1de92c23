using System.Numerics;
using System.Text.Json;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Detection;

namespace ChangeDetection.Activity.Tests.Formation;

public class OddTracksTests
{
    [Fact]
    public void Odd_tracks_are_refused_with_a_reason_or_give_a_model_with_finite_scores()
    {
        var learned = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new RandomSource(seed);
            Snapshot[][] clips = [OddClip(random), .. seed % 3 == 0 ? [OddClip(random)] : Array.Empty<Snapshot[]>()];
            Assert.NotEmpty(FormationVerdict.Of(clips).Reason);
            FormationModel model;
            try
            {
                model = FormationModel.Learn(clips, seed);
            }
            catch (InvalidDataException)
            {
                continue;
            }

            learned++;
            JsonSerializer.Deserialize<FormationModel>(JsonSerializer.Serialize(model))!.Validate();
            var alarms = model.Alarms(clips[0]).Concat(model.Alarms(OddClip(random)));
            Assert.All(alarms, alarm => Assert.DoesNotMatch("NaN|Infinity", alarm.Why.Reason));
        }

        Assert.InRange(learned, 50, 149);
    }

    /// <summary>
    /// Objects in any units that may be on a coarse grid, in a line, still, flickering or renumbered.
    /// </summary>
    private static Snapshot[] OddClip(RandomSource random)
    {
        T Pick<T>(params T[] choices) => choices[(int)(random.NextUniform() * choices.Length)];
        var (unit, step) = (Pick(1e-6, 1, 1, 1e7), Pick(1e-3, 0.1, 600));
        var (grid, height) = (Pick(1e-9, 1, 40), Pick(0, 1, 1));
        var (pace, missed, lifetime) = (Pick(0, 0.3, 30), Pick(0, 0, 0.1, 0.6), Pick(1, 9, 999, 999));
        Complex Draw() => new(random.NextNormal(), height * random.NextNormal());
        Complex Snap(Complex at) => grid * new Complex(Math.Round(at.Real / grid), Math.Round(at.Imaginary / grid));
        var places = Enumerable.Range(0, Pick(2, 3, 3, 4, 8)).Select(_ => 50 * Draw()).ToArray();
        return
        [
            .. Enumerable.Range(0, Pick(1, 21, 45, 70)).Select(frame => new Snapshot(frame, frame * step,
            [
                .. Enumerable.Range(0, places.Length)
                    .Where(_ => random.NextUniform() >= missed)
                    .Select(i => Troupe.Seen(i + (10 * (frame / lifetime)), unit * Snap(places[i] += pace * Draw()))),
            ])),
        ];
    }
}
