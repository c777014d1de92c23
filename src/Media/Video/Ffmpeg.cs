using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;

namespace ChangeDetection.Media.Video;

/// <summary>Starts and stops FFmpeg's programs.</summary>
internal static partial class Ffmpeg
{
    /// <summary>A program that gives nothing for this long has hung. Disks that are asleep wake sooner.</summary>
    public static readonly TimeSpan StallLimit = TimeSpan.FromSeconds(60);

    // Formats that hold their own pictures. Playlists and scripts, which name other files or hosts, are left out.
    private const string Containers =
        "mov,matroska,avi,mpegts,mpeg,flv,asf,ogg,nut,ivf,mxf,dv,dhav,ifv,rm,wtv,gif,apng,yuv4mpegpipe,mpjpeg,"
        + "h264,hevc,mjpeg,jpeg_pipe,m4v,mpegvideo,av1,obu,vc1";

    // Keeps one child from inheriting the pipe that is meant for another.
    private static readonly Lock Starting = new();

    /// <summary>The arguments that open a local file, whatever its name looks like, and nothing else.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fragments">If the file stands for these, they are to be fed to the standard input.</param>
    public static string[] Input(string path, FragmentSet? fragments = null) => fragments is null
        ? ["-protocol_whitelist", "file", "-format_whitelist", Containers, "-i", Url(path)]
        : ["-protocol_whitelist", "pipe", "-f", "mov", "-i", "pipe:0"];

    public static string Url(string path) => "file:" + Path.GetFullPath(path);

    /// <param name="program">Its name.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="inColour">Whether its log is to have the eight basic colours, for <see cref="DecoderLog"/>.</param>
    public static Process Start(string program, IEnumerable<string> arguments, bool inColour = false)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment =
            {
                ["AV_LOG_FORCE_NOCOLOR"] = inColour ? null : "1",
                ["AV_LOG_FORCE_COLOR"] = "1",
                ["AV_LOG_FORCE_256COLOR"] = null,
                ["TERM"] = null,

                // Otherwise glibc hands each large frame's memory back to the system, and faults it in again.
                ["MALLOC_MMAP_THRESHOLD_"] = "33554432",
                ["MALLOC_TRIM_THRESHOLD_"] = "33554432",
            },
        };
        try
        {
            lock (Starting)
            {
                return Process.Start(start)!;
            }
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"FFmpeg's '{program}' was not found. On Debian or Ubuntu, run: sudo apt-get install ffmpeg", error);
        }
    }

    /// <summary>Runs a program that has little to say to its end. Null if it stalls.</summary>
    public static (int Status, string Output, string Errors)? Run(
        string program, IEnumerable<string> arguments, FragmentSet? input = null)
    {
        using var process = Start(program, arguments);
        using var watchdog = new Watchdog(process);
        watchdog.Start(StallLimit);
        input?.Feed(process);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var result = (process.ExitCode, output, errors.Result);
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
        return watchdog.HasFired ? null : result;
    }

    /// <summary>Starts a decoder with one more output, whose descriptor its arguments name. Not on Windows.</summary>
    public static (Process Process, PipeStream Output) StartWithPipe(Func<string, string[]> arguments)
    {
        // The arguments may wait for the version, and asking for that starts a process too.
        _ = FfmpegVersion.Installed;
        lock (Starting)
        {
            var pipe = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
            try
            {
                return (Start("ffmpeg", arguments(pipe.GetClientHandleAsString()), inColour: true), pipe);
            }
            catch (IOException)
            {
                pipe.Dispose();
                throw;
            }
            finally
            {
                pipe.DisposeLocalCopyOfClientHandle();
            }
        }
    }

    /// <summary>Makes a pipe hold whole frames, where it can: Linux's 64 KB cost dozens of switches a frame.</summary>
    public static void Widen(Stream stream)
    {
        const int SetPipeSize = 1031;
        if (OperatingSystem.IsLinux() && stream is PipeStream pipe)
        {
            _ = Control(pipe.SafePipeHandle, SetPipeSize, 1 << 20);
        }
    }

    public static void Stop(Process process)
    {
        process.Kill(entireProcessTree: false);
        process.WaitForExit();
    }

    /// <summary>Disposing a process leaves the pipes that were used open until they are collected.</summary>
    public static void ClosePipes(Process process)
    {
        process.StandardInput.BaseStream.Dispose();
        process.StandardOutput.Dispose();
        process.StandardError.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(SafeHandle file, int command, int argument);
}
