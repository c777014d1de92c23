using System.Security.Cryptography;
using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline.Tests.Objects;

public sealed class DetectorFileTests : IDisposable
{
    private static readonly byte[] Weights = [.. Enumerable.Range(0, 1000).Select(i => (byte)i)];

    private readonly ScratchFolder _cache = new();
    private readonly List<string> _said = [];

    public void Dispose() => _cache.Dispose();

    [Fact]
    public void It_is_downloaded_once_and_says_so()
    {
        var requests = 0;
        using var server = new WebServer(response =>
        {
            requests++;
            response.Close(Weights, willBlock: true);
        });

        string[] paths = [At(server.Url).In(_cache.Root, _said.Add), At(server.Url).In(_cache.Root, _said.Add)];

        Assert.All(paths, path => Assert.Equal(Weights, File.ReadAllBytes(path)));
        Assert.Equal(1, requests);
        Assert.Contains(paths[0], Assert.Single(_said));
    }

    [Theory]
    [InlineData(200, "SHA-256 differs")]
    [InlineData(404, "404")]
    public void Another_file_or_none_is_not_kept_and_the_error_says_where_to_put_it(int status, string cause)
    {
        using var server = new WebServer(response =>
        {
            response.StatusCode = status;
            response.Close(Weights[1..], willBlock: true);
        });

        var error = Assert.Throws<IOException>(() => At(server.Url).In(_cache.Root, _said.Add));

        Assert.Contains(cause, error.Message);
        Assert.EndsWith($"put it at {_cache["tiny.onnx"]}.", error.Message);
        Assert.Empty(Directory.GetFiles(_cache.Root));
    }

    [Fact]
    public void A_changed_copy_in_the_cache_is_refused()
    {
        using var server = new WebServer(_ => Assert.Fail("Nothing is to be downloaded."));
        var path = _cache.Write("tiny.onnx", "half of it");

        Assert.StartsWith(
            $"{path}: is not", Assert.Throws<IOException>(() => At(server.Url).In(_cache.Root, _said.Add)).Message);
    }

    private static DetectorFile At(string server) =>
        new("tiny", new Uri($"{server}tiny.onnx"), Weights.Length, Convert.ToHexStringLower(SHA256.HashData(Weights)));
}
