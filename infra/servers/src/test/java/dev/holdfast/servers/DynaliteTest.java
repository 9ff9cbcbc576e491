package dev.holdfast.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DynaliteTest {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String TABLE = """
            {"TableName": "Journal", "BillingMode": "PAY_PER_REQUEST",
             "KeySchema": [{"AttributeName": "id", "KeyType": "HASH"}],
             "AttributeDefinitions": [{"AttributeName": "id", "AttributeType": "S"}]}""";

    @Test
    void tablesSurviveARestart(@TempDir Path directory) throws Exception {
        try (var first = Dynalite.start(directory)) {
            ask(first, "CreateTable", TABLE);
        }

        try (var second = Dynalite.start(directory)) {
            assertThat(ask(second, "ListTables", "{}")).contains("Journal");
        }
    }

    @Test
    void twoServersInMemoryShareNothing() throws Exception {
        try (var one = Dynalite.inMemory();
                var other = Dynalite.inMemory()) {
            ask(one, "CreateTable", TABLE);

            assertThat(ask(one, "ListTables", "{}")).contains("Journal");
            assertThat(ask(other, "ListTables", "{}")).doesNotContain("Journal");
        }
    }

    private static String ask(Dynalite server, String operation, String body) throws Exception {
        var request = HttpRequest.newBuilder(server.url())
                .version(HttpClient.Version.HTTP_1_1)
                .header("Content-Type", "application/x-amz-json-1.0")
                .header("X-Amz-Target", "DynamoDB_20120810." + operation)
                .header("X-Amz-Date", "20260101T000000Z")
                .header("Authorization", "AWS4-HMAC-SHA256 Credential=local, SignedHeaders=host, Signature=none")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        var response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }
}
