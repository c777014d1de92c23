using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// Does a job, here or in a worker. The stretch is watched from the start of its lead-in as far as the last clip that
/// is due, so the session's state is that of an unbroken run; each due clip's results go into place as it ends.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="model">The model that its recipe names.</param>
internal sealed class StretchWork(StretchJob job, StoredModel model)
{
    /// <summary>Whether the clip at a position needs results.</summary>
    public Func<int, bool> IsDue { get; init; } = _ => true;

    /// <summary>Makes a folder the clip's, once its results are written. Null if they are no longer wanted.</summary>
    public Func<ClipJob, string?> Claim { get; init; } =
        clip => ResultFolders.Claim(Input.At(clip.Source), clip.Folder, clip.Root);

    /// <summary>A listener for the clip at a position.</summary>
    public Func<int, IProgress<double>?> Progress { get; init; } = _ => null;

    /// <summary>Told of each clip whose results are in place.</summary>
    public required Action<int, Receipt> Done { get; init; }

    /// <summary>Told of each clip that failed. The others still run. Without it, the first failure is thrown.</summary>
    public Action<int, Exception>? Failed { get; init; }

    /// <summary>Gives footage that planning may have opened already.</summary>
    public Func<string, Footage>? Open { get; init; }

    public void Run(CancellationToken cancel)
    {
        bool[] due = [.. Enumerable.Range(0, job.Steps.Count).Select(IsDue)];
        if (!due.Contains(true))
        {
            return;
        }

        using var run = new StretchRun(model, job.Recipe.Options, Open);
        run.Expect([.. job.LeadIn, .. job.Steps.Select(step => step.Segment)]);
        foreach (var (i, segment) in job.LeadIn.Index())
        {
            run.Pass(segment, i - job.LeadIn.Count, cancel);
        }

        for (var i = 0; due.AsSpan(i).Contains(true); i++)
        {
            if (!due[i])
            {
                run.Pass(job.Steps[i].Segment, i, cancel);
            }
            else if (TryWrite(run, i, cancel) && !due.AsSpan(i + 1).StartsWith([true]))
            {
                // What was scored after a hole that is now filled would differ from an unbroken run.
                for (var next = i + 1; next < due.Length && IsAfterHole(next); next++)
                {
                    Receipt.Withdraw(job.Steps[next].Folder);
                    due[next] = true;
                }
            }
        }
    }

    private bool IsAfterHole(int position) => job.Clip(position).Finished() is { Trace.FollowsFailure: true };

    private bool TryWrite(StretchRun run, int position, CancellationToken cancel)
    {
        var clip = job.Clip(position);
        try
        {
            using var draft = new Draft(clip);
            var stamp = InputStamp.Of(clip.Source);
            var (result, trace) =
                run.Write(job.Steps[position].Segment, position, draft.Folder, Progress(position), cancel);
            if (job.IsAlone)
            {
                trace = IncidentFilms.CutAlone(result, trace, cancel);
            }

            if (Claim(clip) is { } folder)
            {
                Done(position, draft.Publish(folder, stamp, result, trace));
            }

            return true;
        }
        catch (Exception error) when (Failed is not null && !cancel.IsCancellationRequested)
        {
            run.NoteFailure();
            Failed(position, error);
            return false;
        }
    }
}
