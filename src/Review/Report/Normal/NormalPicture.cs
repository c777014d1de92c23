using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media;
using OpenCvSharp;

namespace ChangeDetection.Review.Report;

/// <summary>What a model takes to be normal, as pictures.</summary>
internal static class NormalPicture
{
    public static readonly IReadOnlyList<string> Extensions = [".png", ".jpg", ".jpeg"];

    /// <summary>Writes the map, with any formation's shapes below it, in the format of the path's extension.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">Where to write.</param>
    /// <param name="rules">If given, their zones and lines are drawn on the map.</param>
    public static void Save(StoredModel model, string path, RuleSet? rules = null)
    {
        NativeLibraries.Require();
        using var picture = new MotionMap(model).Draw(rules);
        if (model.Formation is { } formation)
        {
            using var shapes = ShapeSheet.Draw(formation);
            picture.PushBack(shapes);
        }

        PendingFile.Write(path, stream => stream.Write(picture.ImEncode(Path.GetExtension(path))));
    }

    public static PagePictures ForPage(StoredModel model)
    {
        NativeLibraries.Require();
        var map = new MotionMap(model);
        using var motion = map.Draw();
        using var shapes = model.Formation is { } formation ? ShapeSheet.Draw(formation) : null;
        var quality = new ImageEncodingParam(ImwriteFlags.JpegQuality, 90);
        return new PagePictures(motion.ImEncode(".jpg", quality), map.Covered, map.Extent, shapes?.ImEncode(".png"));
    }

    /// <param name="Map">A JPEG.</param>
    /// <param name="Covered">What the whole of it, with its key, covers in the model's coordinates.</param>
    /// <param name="Extent">The part of that which is the scene.</param>
    /// <param name="Shapes">A PNG, if the model has a formation.</param>
    public sealed record PagePictures(byte[] Map, Box Covered, Box Extent, byte[]? Shapes);
}
