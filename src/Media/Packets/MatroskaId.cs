namespace ChangeDetection.Media.Packets;

/// <summary>The Matroska elements (RFC 9559) that are read or written.</summary>
internal enum MatroskaId
{
    Ebml = 0x1A45DFA3,
    DocType = 0x4282,
    Segment = 0x18538067,
    Info = 0x1549A966,
    TimestampScale = 0x2AD7B1,
    Tracks = 0x1654AE6B,
    TrackEntry = 0xAE,
    TrackNumber = 0xD7,
    TrackType = 0x83,
    DefaultDuration = 0x23E383,
    CodecId = 0x86,
    CodecPrivate = 0x63A2,
    ContentEncodings = 0x6D80,
    Video = 0xE0,
    PixelWidth = 0xB0,
    PixelHeight = 0xBA,
    UncompressedFourCC = 0x2EB524,
    Colour = 0x55B0,
    Range = 0x55B9,
    Cluster = 0x1F43B675,
    Timestamp = 0xE7,
    SimpleBlock = 0xA3,
    BlockGroup = 0xA0,
    Block = 0xA1,
    ReferenceBlock = 0xFB,
}
