using System.Numerics;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>
/// A frame at the size at which its view is analysed, and in as much more detail as a detector needs. Its source fills
/// it anew for each frame.
/// </summary>
internal sealed class WorkingFrame : IDisposable
{
    // The planes of Y, U and V, as they were given and at the working size. With no more detail they are the same.
    private readonly Plane<byte>[] _given;
    private readonly Plane<byte>[] _working;

    public WorkingFrame(View view)
        : this(new Size(view.Background.Width, view.Background.Height), view.Detail)
    {
    }

    public WorkingFrame(Size size, int detail = 1)
    {
        _working = PlanesOf(size);
        _given = detail == 1 ? _working : PlanesOf(new Size(detail * size.Width, detail * size.Height));
        Chroma = [.. _working[1].Pixels, .. _working[2].Pixels];
    }

    /// <summary>The size at which its source is to give it.</summary>
    public Size Size => _given[0].Size;

    public Plane<byte> Grey => _working[0];

    /// <summary>The planes of U and V, as they follow the grey in <see cref="PixelLayout.GreyWithChroma"/>.</summary>
    public byte[] Chroma { get; }

    /// <summary>The <see cref="Size"/> of a view's frames.</summary>
    public static Size SizeFor(View view) =>
        new(view.Detail * view.Background.Width, view.Detail * view.Background.Height);

    /// <summary>Takes as many of the planes of Y, U and V as there are.</summary>
    public void Load(ReadOnlySpan<byte> planes)
    {
        for (var i = 0; i < _given.Length && !planes.IsEmpty; i++)
        {
            planes[.._given[i].Pixels.Length].CopyTo(_given[i].Pixels);
            planes = planes[_given[i].Pixels.Length..];
            Reduce(i);
        }
    }

    /// <summary>Takes a picture of any size: grey, or blue, green and red.</summary>
    public void Load(Mat picture)
    {
        using var small = picture.Resize(Size, interpolation: InterpolationFlags.Area);
        if (small.Channels() == 1)
        {
            Cv2.CvtColor(small, small, ColorConversionCodes.GRAY2BGR);
        }

        Cv2.CvtColor(small, _given[0].Mat, ColorConversionCodes.BGR2GRAY);
        using var half = small.Resize(_given[1].Size, interpolation: InterpolationFlags.Area);
        Cv2.CvtColor(half, half, ColorConversionCodes.BGR2YCrCb);
        Cv2.ExtractChannel(half, _given[1].Mat, 2);
        Cv2.ExtractChannel(half, _given[2].Mat, 1);
        Array.ForEach([0, 1, 2], Reduce);
    }

    /// <summary>A part of it in all its detail, as blue, green and red.</summary>
    /// <param name="part">In working pixels.</param>
    /// <param name="taken">The part that was taken, which lies on whole pixels within the frame.</param>
    public Mat Crop(Extent part, out Extent taken)
    {
        var detail = Size.Width / Grey.Width;
        var (from, to) = (Vector2.Round(part.Min * detail), Vector2.Round(part.Max * detail));
        var (left, top) = (Math.Clamp((int)from.X, 0, Size.Width - 1), Math.Clamp((int)from.Y, 0, Size.Height - 1));
        var (right, bottom) =
            (Math.Clamp((int)to.X, left + 1, Size.Width), Math.Clamp((int)to.Y, top + 1, Size.Height));
        taken = new Extent(new Vector2(left, top) / detail, new Vector2(right, bottom) / detail);

        var crop = new Mat(bottom - top, right - left, MatType.CV_8UC3);
        var pixels = crop.AsSpan<Vec3b>();
        for (int y = top, i = 0; y < bottom; y++)
        {
            for (var x = left; x < right; x++)
            {
                pixels[i++] = new Vec3b(_given[0][x, y], _given[2][x / 2, y / 2], _given[1][x / 2, y / 2]);
            }
        }

        Cv2.CvtColor(crop, crop, ColorConversionCodes.YCrCb2BGR);
        return crop;
    }

    public void Dispose() => _given.Union(_working).ToList().ForEach(plane => plane.Dispose());

    private static Plane<byte>[] PlanesOf(Size size)
    {
        Plane<byte>[] planes = [new(size), new(Planes.ChromaSize(size)), new(Planes.ChromaSize(size))];
        Array.ForEach(planes[1..], chroma => Array.Fill(chroma.Pixels, (byte)128));
        return planes;
    }

    private void Reduce(int plane)
    {
        if (_given != _working)
        {
            Cv2.Resize(
                _given[plane].Mat, _working[plane].Mat, _working[plane].Size, interpolation: InterpolationFlags.Area);
        }

        if (plane > 0)
        {
            _working[plane].Pixels.CopyTo(Chroma, (plane - 1) * _working[plane].Pixels.Length);
        }
    }
}
