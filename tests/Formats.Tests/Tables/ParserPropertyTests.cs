using System.Globalization;
using System.Text;
using ChangeDetection.Formats.Tables;
using CsCheck;

namespace ChangeDetection.Formats.Tests.Tables;

public sealed class ParserPropertyTests : IDisposable
{
    private static readonly Gen<double> Hundredths = Gen.Int[-999_999, 999_999].Select(value => value / 100.0);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Any_mix_of_separator_decimal_mark_encoding_and_row_order_gives_the_same_tracks() => Seeded.Check(
        Gen.Select(
            Gen.Select(Gen.Int[0, 9], Hundredths, Hundredths).Array[1, 20],
            OneOf(",", ";", "\t", "|", ", ", "  "),
            OneOf(".", ","),
            OneOf("\n", "\r\n", "\r", "\n\n"),
            OneOf(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1),
            OneOf("", "Gate 3, Monday; \"camera\" 2\n")),
        300,
        sample =>
        {
            var (rows, separator, mark, newline, encoding, title) = sample;
            string Spell(double value) => (separator[0] == mark[0] ? $"\"{value}\"" : $"{value}").Replace(".", mark);
            var lines = rows.Select((row, id) => $"{row.Item1}~{id}~{Spell(row.Item2)}~{Spell(row.Item3)}");
            var text = title + string.Join(newline, lines.Prepend("Frame~ID~X~Y")).Replace("~", separator);
            File.WriteAllText(_folder["t.csv"], text, encoding);

            var read = TrackTable.Open(_folder["t.csv"], new()).Snapshots()
                .SelectMany(snapshot => snapshot.Objects.Select(seen => (snapshot.Frame, seen.X, seen.Y)));

            Assert.Equal(rows.OrderBy(row => row.Item1), read);
        });

    [Theory]
    [InlineData("frame,id,x,y,time\n0,a,1.5,2,0\n1,a,\"2,5\",3,0:00:01\n")]
    [InlineData("1,-1,10,20,4,8,0.9,-1,-1,-1\n2,-1,30,20,4,8,0.8,-1,-1,-1\n")]
    [InlineData("scorer,s,s,s\nbodyparts,n,n,n\ncoords,x,y,likelihood\n0,1,2,0.99\n1,3,4,0.1\n")]
    [InlineData("step;y\n1;0,5\n2;1\n")]
    [InlineData("{ \"a\": [[1, \"2\"], [3e1, 4]], \"b\": \"\\u0041\" }")]
    public void A_damaged_file_is_read_or_refused_by_name_and_never_crashes(string clean) => Seeded.Check(
        Gen.Select(Gen.Int[0, clean.Length - 1], Gen.Char[",;\t \"\r\n.-e09x#:[]{}\\d\uFEFF\0é"]).Array[1, 5],
        200,
        edits =>
        {
            var text = clean.ToCharArray();
            Array.ForEach(edits, edit => text[edit.Item1] = edit.Item2);
            var path = _folder.Write("damaged", new string(text));
            Func<object>[] readers =
            [
                () => TrackTable.Open(path, new()).Snapshots().Take(1000).ToList(),
                () => SeriesTable.Read(path, 1).ToList(),
                () => (JsonText.Read(path)["a"].Matrix(), JsonText.Read(path)["b"].Text()),
            ];

            Assert.All(
                readers.Select(Record.Exception).OfType<Exception>(),
                error => Assert.StartsWith(path, Assert.IsType<InvalidDataException>(error).Message));
        });

    [Fact]
    public void What_is_written_reads_back_and_no_text_starts_a_formula() => Seeded.Check(
        Gen.Select(Gen.String[Gen.Char["=+-@,;\"\t\n a中"], 0, 8], Gen.Double[-1e9, 1e9]),
        300,
        sample =>
        {
            using (var stream = File.Create(_folder["out.csv"]))
            using (var writer = new TableWriter(stream, "value", "text"))
            {
                writer.Add(sample.Item2).Add(sample.Item1).EndRow();
            }

            using var table = Table.Open(_folder["out.csv"], new Column("value"), new Column("text"));

            Assert.True(table.Read());
            Assert.Equal(sample.Item2, table.Number(0));
            Assert.Equal(sample.Item1.Trim(), table.Text(1).TrimStart('\'').Trim());
            Assert.DoesNotMatch("^[=+@-]", table.Text(1));
        });

    [Fact]
    public void Numbers_are_written_with_a_point_under_any_culture()
    {
        var (usual, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        commas.NumberFormat.NumberDecimalSeparator = ",";
        using var stream = new MemoryStream();
        CultureInfo.CurrentCulture = commas;
        using (var writer = new TableWriter(stream))
        {
            writer.Add(-1.5).Add(2.0, "0.00").Add(true).EndRow();
        }

        CultureInfo.CurrentCulture = usual;
        Assert.Equal("-1.5,2.00,1\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void JSON_may_be_UTF16_with_comments_and_its_errors_give_the_line()
    {
        File.WriteAllText(_folder["a.json"], "{ // note\n \"Initial_Mean\": [1, 2,], }", Encoding.Unicode);
        var broken = _folder.Write("b.json", "{\n\"a\": [1 2] }");

        Assert.Equal([1, 2], JsonText.Read(_folder["a.json"])["initialMean"].Numbers());
        Assert.Contains("b.json, line 2", Assert.Throws<InvalidDataException>(() => JsonText.Read(broken)).Message);
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => JsonText.Read(broken, 5)).Message);
    }

    private static Gen<T> OneOf<T>(params T[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
}
