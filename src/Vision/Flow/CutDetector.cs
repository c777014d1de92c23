using System.Numerics;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Spots a jump in time that the timestamps do not show, as when a recorder joins its motion-triggered clips. The
/// flow then matches each object to a stranger: badly, and in no order.
/// </summary>
internal sealed class CutDetector(CutSettings settings)
{
    private float _lastConfidence = 1;

    public bool IsCut(FlowField flow)
    {
        var (pairs, apart, pixels, confidence) = (0, 0, 0, 0f);
        for (var i = 0; i < flow.Cells.Length - flow.Columns; i++)
        {
            var (cell, below) = (flow.Cells[i], flow.Cells[i + flow.Columns]);
            if (cell.Pixels > 0 && below.Pixels > 0)
            {
                pairs++;
                apart += Vector2.Distance(cell.Motion, below.Motion) > settings.Disagreement ? 1 : 0;
                pixels += cell.Pixels;
                confidence += cell.Pixels * cell.Confidence;
            }
        }

        if (pairs < settings.MinPairs || !flow.IsMeasured)
        {
            return false;
        }

        var isCut = confidence / pixels < settings.MaxConfidenceRatio * _lastConfidence
            && apart > settings.MinDisagreeingShare * pairs;
        _lastConfidence = confidence / pixels;
        return isCut;
    }
}
