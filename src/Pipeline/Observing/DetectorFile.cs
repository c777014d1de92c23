using System.Collections.Concurrent;
using System.Security.Cryptography;
using ChangeDetection.Formats.Files;
using ChangeDetection.Vision.Naming;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>A detector that is known by name, whose makers publish it at one address.</summary>
/// <param name="Name">What <c>--detector</c> calls it.</param>
/// <param name="Address">Where it is downloaded from.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Sha256">Its digest, in hexadecimal.</param>
internal sealed record DetectorFile(string Name, Uri Address, int Bytes, string Sha256)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly Lock Loading = new();
    private static readonly ConcurrentDictionary<string, ObjectDetector> Loaded = [];

    /// <summary>YOLOX-Nano (Ge and others 2021), from Megvii, under the Apache licence 2.0.</summary>
    public static DetectorFile YoloxNano { get; } = new(
        "yolox-nano",
        new Uri("https://github.com/Megvii-BaseDetection/YOLOX/releases/download/0.1.1rc0/yolox_nano.onnx"),
        3_659_407,
        "c789161ed43c8269fcd4e67c67eeeb4e80c622da2eb296a20bc6007bd18a0b7d");

    /// <summary>The user's own cache, as the XDG convention or Windows places it.</summary>
    private static string Cache => Path.Combine(
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } chosen && Path.IsPathRooted(chosen) ? chosen
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
        "shapewatch");

    /// <summary>
    /// What a model remembers of a user's choice: a known name, or a path that holds from any folder.
    /// </summary>
    public static string Remembered(string choice) => choice == YoloxNano.Name ? choice : Path.GetFullPath(choice);

    /// <summary>The detector that a model remembers. It is loaded once, and shared.</summary>
    /// <exception cref="IOException">Its file is missing or damaged, or cannot be downloaded.</exception>
    public static ObjectDetector Open(string remembered)
    {
        lock (Loading)
        {
            return Loaded.GetOrAdd(remembered, name => new ObjectDetector(
                name == YoloxNano.Name ? YoloxNano.In(Cache, Console.Error.WriteLine)
                : File.Exists(name) ? name
                : throw new FileNotFoundException(
                    $"{name}: no such detector. A detector is '{YoloxNano.Name}' or an ONNX file, which must stay "
                    + "where it was when the model was trained.",
                    name)));
        }
    }

    /// <summary>Its path in a folder, into which it is downloaded unless it is there already.</summary>
    /// <param name="folder">The cache.</param>
    /// <param name="say">Told of a download before it begins.</param>
    public string In(string folder, Action<string> say)
    {
        var path = Path.Combine(folder, Address.Segments[^1]);
        if (File.Exists(path))
        {
            return IsGenuine(File.ReadAllBytes(path)) ? path : throw new IOException(
                $"{path}: is not the makers' file for {Name}, since its SHA-256 differs. Delete it to download it "
                + "again, or give its path to --detector to use it as it is.");
        }

        say(FormattableString.Invariant($"Downloading {Name} ({Bytes / 1e6:0.0} MB) from {Address} to {path}, once."));
        var content = Download(path);
        PendingFile.Write(path, stream => stream.Write(content));
        return path;
    }

    private bool IsGenuine(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content)) == Sha256;

    private byte[] Download(string path)
    {
        var byHand = $"Fetch {Address} on another machine, and put it at {path}.";
        try
        {
            using var client = new HttpClient { Timeout = Patience, MaxResponseContentBufferSize = 2L * Bytes };
            var content = client.GetByteArrayAsync(Address).GetAwaiter().GetResult();
            return IsGenuine(content) ? content : throw new IOException(
                $"{Name}: what was downloaded is not the makers' file, since its SHA-256 differs. {byHand}");
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            throw new IOException($"{Name}: cannot be downloaded: {error.Message.TrimEnd('.')}. {byHand}", error);
        }
    }
}
