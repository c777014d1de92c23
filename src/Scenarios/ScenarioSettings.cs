namespace ChangeDetection.Scenarios;

/// <summary>The number of Monte Carlo runs for each case, and the seed from which they all derive.</summary>
internal sealed record ScenarioSettings(int Runs, long Seed);
