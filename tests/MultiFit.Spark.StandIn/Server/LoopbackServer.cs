using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.StandIn;

/// <summary>Serves a Spark Connect service on the loopback interface.</summary>
internal sealed class LoopbackServer(WebApplication application) : IAsyncDisposable
{
    public string Address => $"sc://127.0.0.1:{new Uri(application.Urls.Single()).Port}";

    /// <summary>Port 0 takes any free one, and a certificate turns TLS on.</summary>
    public static async Task<LoopbackServer> Start<TService>(TService service, int port = 0, X509Certificate2? certificate = null)
        where TService : SparkConnectService.SparkConnectServiceBase
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port, listener =>
        {
            listener.Protocols = HttpProtocols.Http2;
            if (certificate is not null)
                listener.UseHttps(certificate);
        }));
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        builder.Services.AddRouting().AddSingleton(service).AddGrpc(grpc => grpc.MaxReceiveMessageSize = 128 << 20);
        WebApplication application = builder.Build();
        application.MapGrpcService<TService>();
        await application.StartAsync();
        return new LoopbackServer(application);
    }

    public Task WaitForShutdown() => application.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        await application.StopAsync();
        await application.DisposeAsync();
    }
}
