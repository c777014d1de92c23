using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Live.Messages;

// These tests mostly wait for frames in real time.
[assembly: CollectionBehavior(MaxParallelThreads = 8)]

namespace ChangeDetection.Live.Tests;

/// <summary>What the tests of a watch share.</summary>
internal static class Rig
{
    public static Message Start(long incident) =>
        new() { Type = "start", Camera = "gate", Incident = incident, Time = DateTime.UnixEpoch };

    public static string Model(ScratchFolder folder)
    {
        using var packed = new GZipStream(
            File.OpenRead(Repository.File("tests/Pipeline.Tests/Models/Formats/1/video.model.gz")),
            CompressionMode.Decompress);
        using var file = File.Create(folder["airport.model"]);
        packed.CopyTo(file);
        return file.Name;
    }

    /// <summary>Ten seconds of the airport, which end while a passenger is running off.</summary>
    public static string Runner(string path)
    {
        FfmpegTool.Run(
            "-i {0} -t 10 -preset ultrafast -crf 12 {1}", Repository.File("data/airport/test/sudden.mp4"), path);
        return path;
    }

    public static List<string> Lines(Child watch) => [.. watch.Output.Split('\n').Where(line => line is ['{', ..])];

    public static JsonNode First(Child watch, string type) =>
        Lines(watch).Select(line => JsonNode.Parse(line)!).First(message => (string?)message["type"] == type);

    public static void Until(Func<bool> isSo)
    {
        for (var clock = Stopwatch.StartNew(); !isSo(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "Still waiting.");
        }
    }
}
