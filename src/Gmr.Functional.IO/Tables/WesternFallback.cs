using System.Text;

namespace Gmr.Functional.IO;

/// <summary>Reads the bytes that are not UTF-8 as windows-1252, and says so once. A pipe cannot be read twice to find out first.</summary>
internal sealed class WesternFallback(Action onFirstUse) : DecoderFallback
{
    private Action? onFirstUse = onFirstUse;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private string Decode(byte[] bytes)
    {
        onFirstUse?.Invoke();
        onFirstUse = null;
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }

    private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int position;

        public override int Remaining => text.Length - position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, position) = (owner.Decode(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => position < text.Length ? text[position++] : '\0';

        public override bool MovePrevious() => position > 0 && --position >= 0;
    }
}
