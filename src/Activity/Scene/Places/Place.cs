namespace ChangeDetection.Activity.Scene;

/// <summary>A position among the four grid points around it.</summary>
/// <param name="Index">The point above it and to its left.</param>
/// <param name="Columns">The grid's width.</param>
/// <param name="Across">How far it is towards the next column, from 0 to 1.</param>
/// <param name="Down">How far towards the next row.</param>
internal readonly record struct Place(int Index, int Columns, float Across, float Down)
{
    public float Read(float[] values) => float.Lerp(
        float.Lerp(values[Index], values[Index + 1], Across),
        float.Lerp(values[Index + Columns], values[Index + Columns + 1], Across),
        Down);

    public void Add(double[] sums, double amount)
    {
        sums[Index] += amount * (1 - Across) * (1 - Down);
        sums[Index + 1] += amount * Across * (1 - Down);
        sums[Index + Columns] += amount * (1 - Across) * Down;
        sums[Index + Columns + 1] += amount * Across * Down;
    }
}
