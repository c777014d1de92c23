using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Tests.Tables;

public sealed class SeriesTableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("y\n1.5\n2\n-3\n")]
    [InlineData("Pressure at the gate\r\n\r\ny\r\n1,5\r\n\r\n2\r\n-3\r\n")]
    [InlineData("step;y;note\n3;-3;c\n1;1,5;a\n2;2;b\n")]
    [InlineData(",y\n0,1.5\n1,2\n2,-3\n")]
    [InlineData("time  y\n0.1  1.5\n0.2  2\n0.3  -3\n")]
    public void One_coordinate_is_found_however_the_table_was_saved(string text) =>
        Assert.Equal([[1.5], [2], [-3]], Read(text, 1));

    [Theory]
    [InlineData("y\nNaN\n2\nNA\n")]
    [InlineData("step,y\n1,\n2,2\n3,\n")]
    public void A_missing_value_keeps_its_step(string text) =>
        Assert.Equal([[double.NaN], [2], [double.NaN]], Read(text, 1));

    [Fact]
    public void Whole_numbers_under_two_headings_are_not_taken_for_decimal_commas()
    {
        Assert.Equal([[1, 2], [3, 4]], Read("a,b\n1,2\n3,4\n", 2));
        Assert.Equal([[2], [4]], Read("step,b\n1,2\n3,4\n", 1));
    }

    [Theory]
    [InlineData("a,b\n1.5,2\n", "2 column(s) of them: 'a', 'b'")]
    [InlineData("step,y\n1,\n2,\n", "0 column(s)")]
    [InlineData("1\n2\n", "a header")]
    [InlineData("y\n", "no rows")]
    [InlineData("y\n1\ninf\n", "line 3: 'inf'")]
    public void An_unclear_table_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Read(text, 1)).Message);

    private List<double[]> Read(string text, int coordinates) =>
        [.. SeriesTable.Read(_folder.Write("data.csv", text), coordinates).Select(row => row.Values)];
}
