using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>Reads a model file of the kind <c>superimposed-hmm</c>. Every complaint names its field.</summary>
internal static class SuperimposedHmmFile
{
    // Finding a stationary distribution costs the cube of the states.
    private const int MostStates = 256;
    private const int MostBackgroundChains = 64;

    public static SuperimposedHmm Read(JsonField file)
    {
        var items = file["background"].Items();
        if (items.Length is 0 or > MostBackgroundChains)
        {
            throw file["background"].Error($"must have from 1 to {MostBackgroundChains} chains");
        }

        var background = Array.ConvertAll(items, Chain);
        var transient = Chain(file["transient"]);
        var kind = Kind(file["transient"]["emission"]);
        foreach (var emission in items.Select(item => item["emission"]).Where(emission => Kind(emission) != kind))
        {
            throw emission.Error($"is {Kind(emission)}, but the transient is {kind}; all chains must be of one kind");
        }

        var combine = kind == "bernoulli" ? "or" : "sum";
        if (file.Find("combine") is { } given && Column.Key(given.Text()) != combine)
        {
            throw given.Error($"must be \"{combine}\" for {kind} emissions, but is {Table.Quote(given.Text())}");
        }

        return kind == "gaussian" && background.All(chain => chain.Emission.Variance.Contains(0))
            ? throw file["background"].Error("needs a chain whose every \"variance\" is above 0")
            : new SuperimposedHmm(background, transient);
    }

    private static string Kind(JsonField emission) => Column.Key(emission["kind"].Text());

    private static HiddenMarkovModel Chain(JsonField chain)
    {
        var transition = chain["transition"].Matrix();
        if (transition.Length > MostStates)
        {
            throw chain.Error($"has more than {MostStates} states");
        }

        var field = chain["emission"];
        var emission = Checked<Emission>(field, () => Kind(field) switch
        {
            "bernoulli" => new BernoulliEmission(field["probability"].Numbers()),
            "gaussian" => new GaussianEmission(field["mean"].Numbers(), field["variance"].Numbers()),
            "poisson" => new PoissonEmission(field["rate"].Numbers()),
            _ => throw field["kind"].Error(
                $"must be bernoulli, gaussian or poisson, but is {Table.Quote(Kind(field))}"),
        });
        return Checked(chain, () => new HiddenMarkovModel(transition, emission, chain.Find("initial")?.Numbers()));
    }

    private static T Checked<T>(JsonField field, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (ArgumentException error)
        {
            throw field.Error($"is not valid. {error.Message.TrimEnd('.')}");
        }
    }
}
