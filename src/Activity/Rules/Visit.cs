namespace ChangeDetection.Activity.Rules;

/// <summary>One stay in a zone or in view, or one crossing, that met a condition. Times are in seconds.</summary>
/// <param name="Start">When the object came, or crossed.</param>
/// <param name="Met">When the whole condition first held.</param>
/// <param name="End">When it was last there, or had cleared the line.</param>
/// <param name="Direction">Of a crossing.</param>
internal readonly record struct Visit(double Start, double Met, double End, Side? Direction = null);
