using CsCheck;
using MultiFit.Spark.Connect;

namespace MultiFit.Spark.Tests;

public class ConnectAddressTests
{
    [Theory]
    [InlineData("sc://host", "http://host:15002/")]
    [InlineData("sc://host:80/", "http://host/")]
    [InlineData("sc://[::1]:9/;use_ssl=true", "https://[::1]:9/")]
    [InlineData("sc://host:443/;token=abc", "https://host/")]
    [InlineData("sc://localhost/;token=abc;use_ssl=false", "http://localhost:15002/")]
    public void A_token_implies_TLS(string address, string server) =>
        Assert.Equal(server, ConnectAddress.Parse(address).Server.ToString());

    [Fact]
    public void Settings_are_decoded_and_unknown_ones_become_headers()
    {
        var address = ConnectAddress.Parse(
            "sc://h/;user_id=a%3Bb;X-Databricks-Cluster-Id=0101-x;grpc_max_message_size=99", environmentToken: "t=1");
        Assert.Equal(("a;b", 99, true), (address.UserId, address.MessageBytes, address.UsesTls));
        var headers = new Dictionary<string, string> { ["x-databricks-cluster-id"] = "0101-x", ["authorization"] = "Bearer t=1" };
        Assert.Equal(headers, address.Headers);
    }

    [Theory]
    [InlineData("https://host/;token=SECRET", "sc://")]
    [InlineData("sc://host:99999/;token=SECRET", "port")]
    [InlineData("sc://host/token=SECRET", "no path")]
    [InlineData("sc://me:SECRET@host", "host")]
    [InlineData("sc://host/;SECRET", "key=value")]
    [InlineData("sc://host/;token=SECRET;token=SECRET", "twice")]
    [InlineData("sc://host/;token=SECRET%0D%0Ahost: other", "printable")]
    [InlineData("sc://host/;token=SECRET;use_ssl=false", "only over TLS")]
    [InlineData("sc://host/;session_id=SECRET", "UUID")]
    public void A_bad_address_is_explained_without_being_quoted(string address, string reason)
    {
        InputException error = Assert.Throws<InputException>(() => ConnectAddress.Parse(address));
        Assert.Contains(reason, error.Message);
        Assert.DoesNotContain("SECRET", error.ToString());
    }

    [Fact]
    public void Any_text_gives_a_session_or_our_own_error()
    {
        string[] pieces =
        [
            "localhost", ":", "15002", "/", ";", "=", "token", "use_ssl", "true", "%", "%00", "[", "]", "::1",
            "é", "\n", " ", "-", ".", "_", "a", "-bin", "\\", "/;",
        ];
        int opened = 0;
        Gen<string> texts =
            Gen.Int[0, pieces.Length - 1].Array[0, 8].Select(picks => string.Concat(picks.Select(i => pieces[i])));
        Seeded.Check(texts, 5000, text =>
        {
            // Opening contacts no server.
            Exception? error = Record.Exception(() => SparkConnectSession.Open("sc://" + text).Dispose());
            Assert.True(error is null or InputException, error?.ToString());
            opened += error is null ? 1 : 0;
        });
        Assert.InRange(opened, 100, 4900);
    }
}
