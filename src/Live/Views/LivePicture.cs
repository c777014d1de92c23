using ChangeDetection.Activity.Alarms;
using ChangeDetection.Live.Sources;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Live.Views;

/// <summary>
/// One camera's picture and state, for the served page. The camera's thread only copies a frame when one is wanted;
/// another thread draws and saves it.
/// </summary>
internal sealed class LivePicture(CameraFiles files)
{
    // In pixels. A label on every object needs room.
    private const double LeastExplainedWidth = 960;

    // A picture is saved this often unasked, so that zones can be drawn when the watch is not running.
    private static readonly TimeSpan Unasked = TimeSpan.FromMinutes(10);

    // The analysis goes on explaining itself for this long after the last request.
    private static readonly TimeSpan Lingering = TimeSpan.FromSeconds(3);

    private volatile Copy? _copy;
    private volatile bool _isWanted = true;
    private volatile bool _isExplained;
    private volatile CameraStatus _status = new("starting", DateTime.UtcNow);
    private (CameraStatus? Status, DateTime At) _told;
    private (DateTime Plain, DateTime Explained) _answered;
    private DateTime _saved;

    /// <summary>Whether results should have their <see cref="FrameResult.Inspection"/>.</summary>
    public bool IsExplained => _isExplained;

    public void Become(CameraStatus status) => _status = status;

    /// <param name="frame">It is not kept.</param>
    /// <param name="result">Null while the camera learns.</param>
    /// <param name="view">The size in which the result's boxes are given.</param>
    public void Show(LiveFrame frame, FrameResult? result, Size view)
    {
        if (_isWanted)
        {
            _isWanted = false;
            _copy = new Copy(frame.Pixels.ToArray(), frame.Size, result, view);
        }
    }

    /// <summary>Saves the state and any picture that is ready, and looks for requests.</summary>
    public void Tend()
    {
        var (now, status) = (DateTime.UtcNow, _status);
        if (status != _told.Status || !File.Exists(files.Status))
        {
            files.Write(status);
            _told = (status, now);
        }
        else if ((now - _told.At).Duration() > CameraFiles.Heartbeat)
        {
            File.SetLastWriteTimeUtc(files.Status, _told.At = now);
        }

        var asked = (
            Plain: File.GetLastWriteTimeUtc(files.Request(isExplained: false)),
            Explained: File.GetLastWriteTimeUtc(files.Request(isExplained: true)));
        _isExplained = (now - asked.Explained).Duration() < Lingering;
        if (_copy is { } copy)
        {
            (_copy, _saved, _answered) = (null, now, asked);
            CameraFiles.Replace(files.Picture(isExplained: false), Draw(copy, isExplained: false));
            if (_isExplained)
            {
                CameraFiles.Replace(files.Picture(isExplained: true), Draw(copy, isExplained: true));
            }
        }
        else if (asked != _answered || now - _saved > Unasked)
        {
            _isWanted = true;
        }
    }

    private static byte[] Draw(Copy copy, bool isExplained)
    {
        var zoom = isExplained ? Math.Max(1, LeastExplainedWidth / copy.Size.Width) : 1;
        var size = VideoEncoder.EvenSize(new Size(zoom * copy.Size.Width, zoom * copy.Size.Height));
        using var canvas = new Canvas(size);
        canvas.Load(copy.Pixels, copy.Size, size);
        if (isExplained && copy.Result is { } result)
        {
            var look = new Look(size);
            new ExplainPainter(canvas, size, look, Place).Paint(result);
            foreach (var seen in result.Events.SelectMany(now => now.Objects))
            {
                OverlayPainter.MarkCulprit(canvas, Place(seen.Box), look.Line);
            }
        }

        using var picture = canvas.ToPicture();
        return picture.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 80));

        Rect2d Place(Pipeline.Box box)
        {
            var placed = box.Scaled((double)size.Width / copy.View.Width, (double)size.Height / copy.View.Height);
            return new Rect2d(placed.X, placed.Y, placed.Width, placed.Height);
        }
    }

    private sealed record Copy(byte[] Pixels, Size Size, FrameResult? Result, Size View);
}
