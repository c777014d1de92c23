using ChangeDetection.Scenarios.Reporting;

namespace ChangeDetection.Scenarios;

/// <summary>One of the papers' experiments.</summary>
/// <param name="Name">What the user types, and the name of the output folder.</param>
/// <param name="Summary">One line for the help text.</param>
/// <param name="DefaultRuns">Monte Carlo runs for each case, unless the user says otherwise.</param>
/// <param name="Run">Runs it. The same settings give the same report.</param>
internal sealed record Scenario(string Name, string Summary, int DefaultRuns, Func<ScenarioSettings, Report> Run);
