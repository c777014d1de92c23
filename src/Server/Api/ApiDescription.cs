using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace ChangeDetection.Server.Api;

/// <summary>What the OpenAPI description says beyond what the endpoints say of themselves.</summary>
internal static class ApiDescription
{
    public static void AddTo(IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
        })
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "shapewatch",
                Version = "1",
                Description = "The incidents, cameras, rules and tracks of one folder of results. "
                    + "If the server has a password, send it with any user name.",
            };
            document.Servers = [];
            document.AddComponent(
                "password", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "basic" });
            document.Security = [[], new() { [new OpenApiSecuritySchemeReference("password", document)] = [] }];
            return Task.CompletedTask;
        }));
}

/// <summary>An answer of the API. Later releases may add fields to it, and keep these.</summary>
internal abstract record Answer
{
    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = 1;
}
