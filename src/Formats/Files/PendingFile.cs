namespace ChangeDetection.Formats.Files;

/// <summary>
/// A file that is written under a temporary name and takes its final name in one step, so that a failure leaves
/// the earlier file as it was. Disposing it before <see cref="Commit"/> deletes what was written.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _finalPath;
    private readonly bool _isInPlace;

    public PendingFile(string path)
    {
        _finalPath = OutputGuard.RealPath(path);
        if (Directory.Exists(_finalPath))
        {
            throw new IOException($"{path}: is a folder, but a file is to be written there.");
        }

        // A device or a pipe, such as /dev/stdout, must not be replaced. Like an empty file, it has nothing to lose.
        _isInPlace = File.Exists(path) && new FileInfo(_finalPath) is not { Exists: true, Length: > 0 };
        _finalPath = _isInPlace ? Path.GetFullPath(path) : _finalPath;
        var folder = _isInPlace ? Path.GetTempPath() : Path.GetDirectoryName(_finalPath)!;
        TemporaryPath = Path.Combine(folder, $".shapewatch-{Guid.NewGuid():N}.part");
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(TemporaryPath).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(path, error);
        }
    }

    /// <summary>Where to write. Close the file before committing it.</summary>
    public string TemporaryPath { get; }

    /// <summary>Writes a whole file.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var file = new PendingFile(path);
        try
        {
            using (var stream = File.Create(file.TemporaryPath))
            {
                write(stream);
            }

            file.Commit();
        }
        catch (IOException error) when (error.Message.Contains(file.TemporaryPath, StringComparison.Ordinal))
        {
            throw file.Failure(path, error);
        }
    }

    /// <summary>Writes a small file, or returns false if there is one. Of two processes, only one succeeds.</summary>
    public static bool TryCreate(string path, byte[] content)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }

        using (file)
        {
            try
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
                return true;
            }
            catch (IOException)
            {
                File.Delete(path);
                throw;
            }
        }
    }

    public static void FlushToDisk(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
        RandomAccess.FlushToDisk(file);
    }

    public void Commit()
    {
        if (_isInPlace)
        {
            using var written = File.OpenRead(TemporaryPath);
            using var target = new FileStream(_finalPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            written.CopyTo(target);
            return;
        }

        FlushToDisk(TemporaryPath);
        File.Move(TemporaryPath, _finalPath, overwrite: true);
    }

    public void Dispose() => File.Delete(TemporaryPath);

    // The temporary name would mean nothing to the user.
    private IOException Failure(string path, Exception error)
    {
        var cause = error.Message.Replace(TemporaryPath, Path.GetDirectoryName(_finalPath), StringComparison.Ordinal);
        return new IOException($"{path}: cannot be written. {cause}", error);
    }
}
