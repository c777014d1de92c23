namespace ChangeDetection.Activity.Calibration;

/// <summary>Every training frame's statistics, each from a model that was fitted without that stretch.</summary>
/// <param name="Channels">The statistics.</param>
/// <param name="Values">For each channel, its value in each frame, one stretch after another.</param>
internal sealed record HeldOutScores(IReadOnlyList<Channel> Channels, IReadOnlyList<float[]> Values)
{
    public static HeldOutScores Of(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        IReadOnlyList<Channel> channels,
        Func<IReadOnlyList<IReadOnlyList<Snapshot>>, IActivityModel> learn,
        int seed,
        int jobs,
        CancellationToken cancel)
    {
        var frames = clips.Sum(clip => clip.Count);
        var values = channels.Select(_ => new float[frames]).ToArray();
        var folds = Folds.Of(clips).ToList();
        Jobs.Run(folds.Count, jobs, Score, cancel);
        return new HeldOutScores(channels, values);

        void Score(int index)
        {
            var model = learn(folds[index].Fitted);

            // A model fitted on less may lack a channel, which then stays at 0 for that fold.
            var places = model.Channels.Select(own => channels.ToList().FindIndex(c => c.Name == own.Name)).ToArray();
            var frame = folds.Take(index).Sum(fold => fold.HeldOut.Sum(stretch => stretch.Count));
            var scores = new double[places.Length];
            foreach (var stretch in folds[index].HeldOut)
            {
                var scorer = model.Start(seed);
                foreach (var snapshot in stretch.LeadIn())
                {
                    scorer.Score(snapshot, scores);
                }

                foreach (var snapshot in stretch)
                {
                    cancel.ThrowIfCancellationRequested();
                    scorer.Score(snapshot, scores);
                    for (var i = 0; i < places.Length; i++)
                    {
                        if (places[i] >= 0)
                        {
                            values[places[i]][frame] = (float)scores[i];
                        }
                    }

                    frame++;
                }
            }
        }
    }

    public static HeldOutScores Join(IReadOnlyList<HeldOutScores> all) =>
        new([.. all.SelectMany(scores => scores.Channels)], [.. all.SelectMany(scores => scores.Values)]);
}
