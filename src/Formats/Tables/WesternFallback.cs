using System.Text;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Reads each byte that is not UTF-8 as Windows-1252. So one pass reads either encoding, or a file edited in both,
/// and names that differ in an accent stay different.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Utf8 { get; } =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());

    /// <summary>A broken UTF-8 sequence is at most three bytes long.</summary>
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters();

    private sealed class Letters : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (_text, _next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            var canMove = _next > 0;
            _next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
