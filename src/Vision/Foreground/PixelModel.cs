using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ChangeDetection.Vision.ByteLanes;

namespace ChangeDetection.Vision.Foreground;

/// <summary>Each pixel's running level and deviation, with the vector kernels that compare and update them.</summary>
internal sealed class PixelModel
{
    private const int Lanes = 8;

    private readonly ForegroundSettings _settings;

    // The value that each covered pixel has kept to, and for how long.
    private readonly float[] _settled;
    private readonly float[] _settledFor;
    private float _gain = 1;
    private float _least;

    public PixelModel(Background background, ForegroundSettings settings)
    {
        (_settings, _least) = (settings, settings.MinChange);
        var padded = (background.Level.Length + Lanes - 1) / Lanes * Lanes;
        (Level, Deviation, _settled, _settledFor) =
            (new float[padded], new float[padded], new float[padded], new float[padded]);
        for (var i = 0; i < background.Level.Length; i++)
        {
            Level[i] = background.Level[i];
            Deviation[i] = background.Deviation[i] * Background.DeviationUnit;
        }
    }

    public float[] Level { get; }

    public float[] Deviation { get; }

    /// <summary>
    /// Brings the levels to the frame's light, and sets the mask to 255 where the frame differs, else 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(ReadOnlySpan<byte> frame, ExposureMeter.Change light, float noise, Span<byte> mask)
    {
        // Dim footage has less contrast to spare, and noisy footage needs more.
        _gain = Math.Clamp(_gain * light.Gain, 0.05f, 20);
        _least = Math.Max(_settings.MinChange * Math.Clamp(_gain, 0.5f, 1), 3 * noise);
        for (var i = 0; i < frame.Length; i += Lanes)
        {
            var level = (Vector256.Create(Level, i) * light.Gain) + Vector256.Create(light.Offset);
            level.CopyTo(Level, i);
            var shown = Vector256.ClampNative(level, Vector256<float>.Zero, Vector256.Create(255f));
            var differs = Vector256.GreaterThan(
                Vector256.Abs(Widen(frame, i) - shown), Threshold(shown, Vector256.Create(Deviation, i))).AsInt32();
            var halves = Vector128.Narrow(differs.GetLower(), differs.GetUpper());
            var bytes = Vector128.Narrow(halves, halves).AsUInt64().ToScalar();
            if (!MemoryMarshal.TryWrite(mask[i..], bytes))
            {
                mask[i..].Clear();
            }
        }
    }

    /// <summary>Learns from a frame.</summary>
    /// <param name="frame">Its pixels.</param>
    /// <param name="covered">Not 0 on and around the foreground, whose level is not learned until it fades.</param>
    /// <param name="held">Not 0 where an object is known to be, so it neither fades nor adds to the deviation.</param>
    /// <param name="seconds">The time since the frame before.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(ReadOnlySpan<byte> frame, ReadOnlySpan<byte> covered, ReadOnlySpan<byte> held, float seconds)
    {
        var rate = Vector256.Create(1 - MathF.Exp(-seconds / _settings.Memory));
        var zero = Vector256<float>.Zero;
        for (var i = 0; i < frame.Length; i += Lanes)
        {
            var (pixel, level, deviation) =
                (Widen(frame, i), Vector256.Create(Level, i), Vector256.Create(Deviation, i));
            var isClear = Vector256.Equals(Widen(covered, i), zero);
            var isFree = Vector256.Equals(Widen(held, i), zero);
            var threshold = Threshold(level, deviation);

            // Foreground that is no object, such as leaves or a clock's digits, widens the deviation until it is gone.
            var departure = Vector256.MinNative(Vector256.Abs(pixel - level), threshold * 0.5f);
            (deviation + ((rate * (departure - deviation)) & (isClear | isFree))).CopyTo(Deviation, i);

            var settled = Vector256.Create(_settled, i);
            var stays = ~isClear & isFree & Vector256.LessThan(Vector256.Abs(pixel - settled), threshold);
            var settledFor = (Vector256.Create(_settledFor, i) + Vector256.Create(seconds)) & stays;
            Vector256.ConditionalSelect(stays, settled, pixel).CopyTo(_settled, i);
            settledFor.CopyTo(_settledFor, i);

            var fades = Vector256.GreaterThan(settledFor, Vector256.Create(_settings.AbsorptionTime));
            Vector256.ConditionalSelect(fades, pixel, level + ((rate * (pixel - level)) & isClear)).CopyTo(Level, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Threshold(Vector256<float> level, Vector256<float> deviation) =>
        Vector256.MaxNative(
            Vector256.Create(_least) + (level * _settings.ShareOfLevel), deviation * _settings.MinDeviations);
}
