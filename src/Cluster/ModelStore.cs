using System.Text;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using NATS.Client.JetStream;
using NATS.Client.ObjectStore;

namespace ChangeDetection.Cluster;

/// <summary>Models in the server's object store, each named by the SHA-256 of its file.</summary>
internal sealed class ModelStore(ServerLink link)
{
    public const string Bucket = "shapewatch-models";

    // The queue is first in, first out, so few cameras' clips are in hand at a time.
    private const int MostKept = 8;

    private static readonly TimeSpan FetchLimit = TimeSpan.FromSeconds(60);

    private readonly NatsObjContext _objects = new(link.JetStream);
    private readonly OrderedDictionary<string, StoredModel> _kept = [];
    private readonly Lock _lock = new();

    /// <summary>Stores a model's file, unless it is there.</summary>
    public async Task Put(byte[] file, CancellationToken cancel)
    {
        var name = Digest.Of(file);
        INatsObjStore store;
        try
        {
            store = await _objects.GetObjectStoreAsync(Bucket, cancel);
        }
        catch (NatsJSApiException error) when (error.Error.Code == 404)
        {
            store = await _objects.CreateObjectStoreAsync(Bucket, cancel);
        }

        try
        {
            await store.GetInfoAsync(name, cancellationToken: cancel);
        }
        catch (NatsObjNotFoundException)
        {
            await store.PutAsync(name, file, cancel);
        }
    }

    public async Task<StoredModel> Get(string name, CancellationToken cancel)
    {
        lock (_lock)
        {
            if (_kept.TryGetValue(name, out var kept))
            {
                return kept;
            }
        }

        var model = ModelFile.FromText(Encoding.UTF8.GetString(await Fetch(name, cancel)), $"{Bucket}/{name}");
        lock (_lock)
        {
            if (_kept.TryAdd(name, model) && _kept.Count > MostKept)
            {
                _kept.RemoveAt(0);
            }
        }

        return model;
    }

    private async Task<byte[]> Fetch(string name, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(FetchLimit);
        try
        {
            var store = await _objects.GetObjectStoreAsync(Bucket, limit.Token);
            var file = await store.GetBytesAsync(name, limit.Token);
            return Digest.Of(file) == name
                ? file
                : throw new InvalidDataException($"the server's {Bucket}/{name} is not the model that its name says.");
        }
        catch (Exception error) when (ServerLink.IsTrouble(error) && !cancel.IsCancellationRequested)
        {
            throw new IOException($"its model could not be fetched from the server: {error.Message}", error);
        }
    }
}
