using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// JSON that holds every settable property of a record, public or not. A setting or a result that is added later
/// is thus compared, stored and sent to workers with no change here.
/// </summary>
internal static class WholeJson
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    // These say how the work is run, and have no bearing on what it writes.
    private static readonly string[] NotSettings = [nameof(InputOptions.Progress), nameof(InputOptions.Jobs)];

    private static readonly JsonSerializerOptions Style = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { TakeWhole } },
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Style);

    /// <summary>Null if the bytes do not hold such a record.</summary>
    public static T? Read<T>(ReadOnlySpan<byte> json)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static void TakeWhole(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        if (type.Type.GetConstructor(Members, []) is { } constructor)
        {
            type.CreateObject = () => constructor.Invoke(null);
        }

        type.Properties.Clear();
        foreach (var property in type.Type.GetProperties(Members).OrderBy(each => each.Name, StringComparer.Ordinal))
        {
            if (property.CanWrite
                && !(property.DeclaringType == typeof(InputOptions) && NotSettings.Contains(property.Name)))
            {
                var name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
                var field = type.CreateJsonPropertyInfo(property.PropertyType, name);
                (field.Get, field.Set) = (property.GetValue, property.SetValue);

                // What an earlier release stored lacks the properties that have been added since.
                field.IsRequired = property.IsDefined(typeof(RequiredMemberAttribute));
                type.Properties.Add(field);
            }
        }
    }
}
