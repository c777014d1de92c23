using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Tests;

public class ConfigFileTests
{
    [Theory]
    [InlineData("    sorce: x", "line 4: unknown key")]
    [InlineData("    model: x", "line 3: 'source' is missing")]
    [InlineData("    source: ftp://me:secret@host/", "line 4: 'source': needs a URL")]
    [InlineData("    source: in\n    sensitivity: high", "line 5: 'sensitivity': needs a number")]
    [InlineData("    source: ${SHAPEWATCH_UNSET}", "line 4: the variable SHAPEWATCH_UNSET is not set")]
    [InlineData("    source: in\n  - name: gate\n    source: in", "line 5: there is already a camera")]
    [InlineData("    source: secret: x", "line 4: not valid YAML")]
    public void An_error_names_the_line_and_no_secret(string rest, string expected)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("cameras.yaml", $"output: out\ncameras:\n  - name: gate\n{rest}\n");

        var error = Assert.Throws<InvalidDataException>(() => ConfigFile.Read(path));

        Assert.StartsWith($"{path}: {expected}", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }
}
