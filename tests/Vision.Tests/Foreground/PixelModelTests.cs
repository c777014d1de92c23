using ChangeDetection.Vision.Foreground;

namespace ChangeDetection.Vision.Tests.Foreground;

public class PixelModelTests
{
    private static readonly ForegroundSettings Settings = new();

    [Fact]
    public void The_vector_kernels_match_their_plain_twin()
    {
        const int Pixels = 400;
        const float Seconds = 0.7f;
        var random = new Random(1);
        byte[] Draw(Func<int, int> value) => [.. Enumerable.Range(0, Pixels).Select(i => (byte)value(i))];
        var background = new Background(20, 20, Draw(_ => random.Next(256)), Draw(_ => random.Next(60)));
        var (covered, held) = (Draw(_ => 255 * random.Next(2)), Draw(_ => 255 * random.Next(2)));
        var scene = Draw(i => i % 2 == 0 ? background.Level[i] : random.Next(256));
        var model = new PixelModel(background, Settings);
        var twins = background.Level
            .Zip(background.Deviation, (level, deviation) => new Twin(level, deviation * Background.DeviationUnit))
                .ToArray();
        var mask = new byte[Pixels];

        for (var step = 0; step < 8; step++)
        {
            var frame = Draw(i => Math.Clamp(scene[i] + random.Next(-12, 13), 0, 255));
            model.Compare(frame, new ExposureMeter.Change(1.01f, -0.7f), noise: 1, mask);
            Assert.Equal(Draw(i => twins[i].Differs(frame[i], 1.01f, -0.7f) ? 255 : 0), mask);

            model.Learn(frame, covered, held, Seconds);
            Assert.All(twins, (twin, i) => twin.Learn(frame[i], covered[i] > 0, held[i] > 0, Seconds));
            Assert.Equal(twins.Select(twin => twin.Level), model.Level, (a, b) => Math.Abs(a - b) < 1e-3);
            Assert.Equal(twins.Select(twin => twin.Deviation), model.Deviation, (a, b) => Math.Abs(a - b) < 1e-3);
        }
    }

    private sealed class Twin(float level, float deviation)
    {
        private float _settled;
        private float _settledFor;

        public float Level { get; private set; } = level;

        public float Deviation { get; private set; } = deviation;

        public bool Differs(byte pixel, float gain, float offset)
        {
            Level = (Level * gain) + offset;
            var shown = Math.Clamp(Level, 0, 255);
            return Math.Abs(pixel - shown) > Threshold(shown);
        }

        public void Learn(byte pixel, bool isCovered, bool isHeld, float seconds)
        {
            var (rate, threshold) = (1 - MathF.Exp(-seconds / Settings.Memory), Threshold(Level));
            Deviation +=
                isCovered && isHeld ? 0 : rate * (Math.Min(Math.Abs(pixel - Level), threshold / 2) - Deviation);
            var stays = isCovered && !isHeld && Math.Abs(pixel - _settled) < threshold;
            (_settled, _settledFor) = stays ? (_settled, _settledFor + seconds) : (pixel, 0);
            Level = _settledFor > Settings.AbsorptionTime ? pixel : Level + (isCovered ? 0 : rate * (pixel - Level));
        }

        private float Threshold(float of) =>
            Math.Max(Settings.MinChange + (of * Settings.ShareOfLevel), Deviation * Settings.MinDeviations);
    }
}
