using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ChangeDetection.Vision.ByteLanes;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// How sharp the edges among some pixels are: their squared second differences over their squared rise across four
/// pixels. It does not depend on contrast, and falls with about the third power of a blur's width. What the ground's
/// own structure could account for is left out.
/// </summary>
internal struct Focus
{
    /// <summary>In pixels: how far from the border a sample must be.</summary>
    public const int Reach = 2;

    // In grey levels: the second difference that noise and compression give.
    private const float Noise = 4;

    // In squared grey levels: one ordinary edge, so that a faint thing is not called blurred for want of evidence.
    private const float PriorRise = 2500;
    private const float PriorBend = 250;

    private float _bendAcross;
    private float _riseAcross;
    private float _bendDown;
    private float _riseDown;

    /// <summary>That of the sharper direction, since motion blurs along one only.</summary>
    public readonly float Value => Math.Max(
        (_bendAcross + PriorBend) / (_riseAcross + (_riseDown / 4) + PriorRise),
        (_bendDown + PriorBend) / (_riseDown + (_riseAcross / 4) + PriorRise));

    public static Focus operator +(Focus a, Focus b) => new()
    {
        _bendAcross = a._bendAcross + b._bendAcross,
        _riseAcross = a._riseAcross + b._riseAcross,
        _bendDown = a._bendDown + b._bendDown,
        _riseDown = a._riseDown + b._riseDown,
    };

    /// <summary>That of every other row of the 8 by 8 pixels from a corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Focus OfPatch(Plane<byte> frame, float[] ground, int corner)
    {
        Vector256<float> bendAcross = default, riseAcross = default, bendDown = default, riseDown = default;
        for (var (row, i) = (0, corner); row < 4; row++, i += 2 * frame.Width)
        {
            Add(frame.Pixels, ground, i, 1, ref bendAcross, ref riseAcross);
            Add(frame.Pixels, ground, i, frame.Width, ref bendDown, ref riseDown);
        }

        return new Focus
        {
            _bendAcross = Vector256.Sum(bendAcross),
            _riseAcross = Vector256.Sum(riseAcross),
            _bendDown = Vector256.Sum(bendDown),
            _riseDown = Vector256.Sum(riseDown),
        };
    }

    /// <summary>Adds one pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(byte[] frame, float[] ground, int pixel, int width)
    {
        Add(frame, ground, pixel, 1, ref _bendAcross, ref _riseAcross);
        Add(frame, ground, pixel, width, ref _bendDown, ref _riseDown);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(byte[] frame, float[] ground, int i, int step, ref float bends, ref float rises)
    {
        float bend = frame[i - step] - (2 * frame[i]) + frame[i + step];
        float rise = frame[i + (Reach * step)] - frame[i - (Reach * step)];
        var groundBend = ground[i - step] - (2 * ground[i]) + ground[i + step];
        var groundRise = ground[i + (Reach * step)] - ground[i - (Reach * step)];
        bend = float.MaxNative(0, Math.Abs(bend) - Math.Abs(groundBend) - Noise);
        rise = float.MaxNative(0, Math.Abs(rise) - Math.Abs(groundRise));
        (bends, rises) = (bends + (bend * bend), rises + (rise * rise));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        byte[] frame, float[] ground, int i, int step, ref Vector256<float> bends, ref Vector256<float> rises)
    {
        var bend = Widen(frame, i - step) - (2 * Widen(frame, i)) + Widen(frame, i + step);
        var rise = Widen(frame, i + (Reach * step)) - Widen(frame, i - (Reach * step));
        var groundBend =
            Vector256.Create(ground, i - step) - (2 * Vector256.Create(ground, i)) + Vector256.Create(ground, i + step);
        var groundRise = Vector256.Create(ground, i + (Reach * step)) - Vector256.Create(ground, i - (Reach * step));
        bend = Vector256.MaxNative(default, Vector256.Abs(bend) - Vector256.Abs(groundBend) - Vector256.Create(Noise));
        rise = Vector256.MaxNative(default, Vector256.Abs(rise) - Vector256.Abs(groundRise));
        (bends, rises) = (bends + (bend * bend), rises + (rise * rise));
    }
}
