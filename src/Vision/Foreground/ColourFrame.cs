using System.Numerics;
using ChangeDetection.Vision.Camera;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>A frame's luma, and its two chroma planes at half the size, where 128 is no colour.</summary>
internal sealed class ColourFrame : IDisposable
{
    public const byte Neutral = 128;

    public ColourFrame(Size size)
    {
        (Y, U, V) = (new Plane<byte>(size), new Plane<byte>(ChromaSize(size)), new Plane<byte>(ChromaSize(size)));
        Array.Fill(U.Pixels, Neutral);
        Array.Fill(V.Pixels, Neutral);
    }

    public Plane<byte> Y { get; }

    public Plane<byte> U { get; }

    public Plane<byte> V { get; }

    public static Size ChromaSize(Size size) => new((size.Width + 1) / 2, (size.Height + 1) / 2);

    /// <summary>
    /// A pixel's Y, U and V. The last two are doubled, since they vary less and light changes them less.
    /// </summary>
    public Vector3 ColourAt(int x, int y) => new(Y[x, y], 2 * U[x / 2, y / 2], 2 * V[x / 2, y / 2]);

    /// <param name="luma">The plane of Y.</param>
    /// <param name="chroma">Those of U and V in turn, or nothing for a frame with no colour.</param>
    public void Set(ReadOnlySpan<byte> luma, ReadOnlySpan<byte> chroma)
    {
        luma.CopyTo(Y.Pixels);
        if (chroma.IsEmpty)
        {
            Array.Fill(U.Pixels, Neutral);
            Array.Fill(V.Pixels, Neutral);
        }
        else
        {
            chroma[..U.Pixels.Length].CopyTo(U.Pixels);
            chroma[U.Pixels.Length..].CopyTo(V.Pixels);
        }
    }

    /// <summary>Becomes another frame, moved back to where the view was learned.</summary>
    public void Register(ColourFrame frame, CameraPose pose)
    {
        pose.Undo(frame.Y, Y);
        pose.Undo(frame.U, U, 0.5f);
        pose.Undo(frame.V, V, 0.5f);
    }

    public void Dispose()
    {
        Y.Dispose();
        U.Dispose();
        V.Dispose();
    }
}
