using CsCheck;

namespace ChangeDetection.Detection.Tests;

public class AssignmentTests
{
    [Fact]
    public void It_costs_as_little_as_the_best_of_all_pairings()
    {
        var assignment = new Assignment();
        var problems = Gen.Select(Gen.Int[0, 5], Gen.Int[0, 5], Gen.Float[0, 1.5f].Array[25]);
        Seeded.Check(problems, 300, problem =>
        {
            var (rows, columns, costs) = problem;
            assignment.Resize(rows, columns);
            for (var i = 0; i < rows * columns; i++)
            {
                assignment[i / columns, i % columns] = costs[i];
            }

            var chosen = assignment.Solve().ToArray();

            Assert.Distinct(chosen.Where(column => column >= 0));
            var total = chosen.Select((column, row) => column < 0 ? 1.0 : costs[(row * columns) + column]).Sum();
            Assert.Equal(Best(0, 0), total, 1e-5);

            double Best(int row, int used) => row == rows ? 0 : Enumerable.Range(0, columns)
                .Where(column => (used >> column & 1) == 0)
                .Select(column => costs[(row * columns) + column] + Best(row + 1, used | (1 << column)))
                .Append(1 + Best(row + 1, used))
                .Min();
        });
    }
}
