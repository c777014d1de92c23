using System.Collections.Concurrent;
using System.Net;
using ChangeDetection.Live.Messages;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Tests;

public class WebhookTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_server_that_answers_late_is_waited_for_ever_longer()
    {
        using var server = new WebServer(response =>
            Task.Delay(300, Cancel).ContinueWith(_ => response.Close(), TaskScheduler.Default));
        await using var sink = new WebhookSink(At(server)) { Patience = TimeSpan.FromSeconds(0.1) };

        var outcomes = new List<Exception?>();
        while (outcomes is not [.., null] && outcomes.Count < 10)
        {
            outcomes.Add(await Record.ExceptionAsync(() => sink.Send(Rig.Start(1), Cancel)));
        }

        Assert.Null(outcomes[^1]);
        Assert.All(outcomes[..^1], fault => Assert.Equal("it does not answer", DeliveryException.Describe(fault!)));
    }

    [Theory]
    [InlineData(429, "120", false, 120)]
    [InlineData(503, "Sat, 09 Mar 2024 14:31:30 GMT", false, 90)]
    [InlineData(503, "99999999", false, 3600)]
    [InlineData(500, "soon", false, 0)]
    [InlineData(401, null, false, 0)]
    [InlineData(400, null, true, 0)]
    [InlineData(405, null, true, 0)]
    [InlineData(410, null, true, 0)]
    public async Task The_status_says_whether_and_when_to_try_again(int status, string? after, bool isFinal, int wait)
    {
        using var server = Answering(status, response =>
        {
            response.Headers["Date"] = "Sat, 09 Mar 2024 14:30:00 GMT";
            response.Headers["Retry-After"] = after;
        });
        await using var sink = new WebhookSink(At(server));

        var refusal = await Assert.ThrowsAsync<DeliveryException>(() => sink.Send(Rig.Start(1), Cancel));

        Assert.Equal((isFinal, TimeSpan.FromSeconds(wait)), (refusal.IsFinal, refusal.RetryAfter));
    }

    [Fact]
    public async Task A_404_is_final_once_it_has_lasted_five_minutes()
    {
        using var server = Answering(404, _ => { });
        var clock = new ManualClock();
        await using var sink = new WebhookSink(At(server)) { Clock = clock };

        foreach (var (seconds, isFinal) in ((int, bool)[])[(0, false), (290, false), (20, true), (0, true)])
        {
            clock.Advance(seconds);
            var refusal = await Assert.ThrowsAsync<DeliveryException>(() => sink.Send(Rig.Start(1), Cancel));
            Assert.Equal(isFinal, refusal.IsFinal);
        }
    }

    [Fact]
    public async Task A_redirect_is_followed_within_the_server_alone_and_never_in_a_circle()
    {
        using var other = new WebServer(response => response.Close());
        var targets = new ConcurrentQueue<string>(["/moved", "", other.Url, .. Enumerable.Repeat("/again", 6)]);
        using var server = new WebServer(response =>
        {
            Assert.True(targets.TryDequeue(out var target));
            (response.StatusCode, response.RedirectLocation) = target == "" ? (200, null) : (301, target);
            response.Close();
        });
        await using var sink = new WebhookSink(At(server));

        await sink.Send(Rig.Start(1), Cancel);
        Assert.True((await Assert.ThrowsAsync<DeliveryException>(() => sink.Send(Rig.Start(2), Cancel))).IsFinal);
        Assert.True((await Assert.ThrowsAsync<DeliveryException>(() => sink.Send(Rig.Start(3), Cancel))).IsFinal);

        Assert.Equal([Rig.Start(1).ToJson()], server.Bodies);
        Assert.Empty(other.Bodies);
    }

    [Fact]
    public async Task A_final_refusal_is_told_and_holds_up_nothing_but_a_request_for_rest_is_kept()
    {
        using var folder = new ScratchFolder();
        var (statuses, warnings) = (new ConcurrentQueue<int>([410, 200, 429, 200]), new ConcurrentQueue<string>());
        using var server = new WebServer(response =>
        {
            response.StatusCode = statuses.TryDequeue(out var status) ? status : 500;
            response.Headers["Retry-After"] = "600";
            response.Close();
        });

        // It goes on trying for some seconds as it closes, which is longer than its own first pauses.
        var outbox = new Outbox(folder.Root, warnings.Enqueue);
        await using (var courier = new Courier(new WebhookSink(At(server)), outbox, warnings.Enqueue))
        {
            Array.ForEach([1, 2, 3], number => courier.Post(Rig.Start(number)));
            Rig.Until(() => warnings.Count == 2);
        }

        Assert.Equal([Rig.Start(2).ToJson()], server.Bodies);
        Assert.Equal(
            [
                "it answered with status 410; the start of incident 1 is not sent again",
                "it answered with status 429; messages wait on disk", "messages that wait for the next watch: 1",
            ],
            warnings);
    }

    private static Address At(WebServer server) => WatchSettings.ParseWebhook(server.Url);

    private static WebServer Answering(int status, Action<HttpListenerResponse> more) => new(response =>
    {
        response.StatusCode = status;
        more(response);
        response.Close();
    });
}
