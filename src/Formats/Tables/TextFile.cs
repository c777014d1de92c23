using System.Text;

namespace ChangeDetection.Formats.Tables;

/// <summary>Reads a user's text file in whatever encoding it was saved, and refuses what is not text.</summary>
internal sealed class TextFile : TextReader
{
    private const int SampleBytes = 1 << 16;

    private readonly string _path;
    private readonly StreamReader _reader;
    private readonly int _longestLine;
    private long _line = 1;
    private int _lineLength;

    private TextFile(string path, FileStream stream, int longestLine)
    {
        _path = path;
        _longestLine = longestLine;
        Bytes = stream.Length;
        _reader = new StreamReader(
            stream, GuessEncoding(stream), detectEncodingFromByteOrderMarks: true, BufferFor(stream));
    }

    public long Bytes { get; }

    public static TextFile Open(string path, int longestLine = TableLimits.LineCharacters)
    {
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "is a folder, not a file"
                : path.Contains('\uFFFD') ? "it cannot be opened, since its name is not valid UTF-8. Rename it"
                : "no such file";
            throw new IOException($"{path}: {cause}.");
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new IOException($"{path}: is a pipe, but it must be read more than once. Save it as a file first.");
        }

        return new TextFile(path, stream, longestLine);
    }

    public override int Peek() => _reader.Peek();

    public override int Read()
    {
        var next = _reader.Read();
        if (next >= 0)
        {
            Check((char)next);
        }

        return next;
    }

    public override int Read(char[] buffer, int index, int count)
    {
        var read = _reader.Read(buffer, index, count);
        foreach (var character in buffer.AsSpan(index, read))
        {
            Check(character);
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        _reader.Dispose();
        base.Dispose(disposing);
    }

    private void Check(char character)
    {
        if (character is '\n' or '\r')
        {
            _line += character == '\n' ? 1 : 0;
            _lineLength = 0;
        }
        else if (character == '\0')
        {
            throw new InvalidDataException(
                $"{_path}, line {_line}: this is not text. Save a spreadsheet as CSV, and unpack an archive.");
        }
        else if (++_lineLength > _longestLine)
        {
            throw new InvalidDataException(
                $"{_path}, line {_line}: is longer than the limit of {_longestLine} characters.");
        }
    }

    // A table may be thousands of tiny files.
    private static int BufferFor(FileStream stream) => (int)Math.Clamp(stream.Length, 128, SampleBytes);

    /// <summary>The encoding to use when the file has no byte-order mark.</summary>
    private static Encoding GuessEncoding(FileStream stream)
    {
        var buffer = new byte[BufferFor(stream)];
        var sample = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;

        // Digits and separators in UTF-16 have a zero in every other byte.
        if (sample.Length >= 4 && sample.Count((byte)0) > sample.Length / 4)
        {
            return sample.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return WesternFallback.Utf8;
    }
}
