package dev.holdfast.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class SecretsTest {
    @Test
    void onlyShkeepersLoginMayBeMissing() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] body = "{\"SecretString\":\"key=k\"}".getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        var environment = new Environment(Map.of(
                "AWS_ENDPOINT_URL_SECRETS_MANAGER",
                        "http://127.0.0.1:" + server.getAddress().getPort(),
                "AWS_REGION", "us-east-1",
                "AWS_ACCESS_KEY_ID", "test",
                "AWS_SECRET_ACCESS_KEY", "test",
                "GIVEN_ID", "given"));
        var secrets = new Secrets(new AwsClients(environment), environment, Clock.systemUTC());
        Function<UnaryOperator<String>, List<String>> read =
                secret -> List.of(secret.apply("key"), secret.apply("shkeeperUsername"));

        try {
            assertThat(secrets.derivedWithShkeeperLogin("GIVEN_ID", read).get()).containsExactly("k", "");
            assertThatThrownBy(secrets.derivedWithShkeeperLogin("OTHER_ID", read)::get)
                    .hasMessage("The setting OTHER_ID is missing");
            assertThatThrownBy(secrets.derived("OTHER_ID", read)::get).hasMessage("The setting OTHER_ID is missing");
        } finally {
            server.stop(0);
        }
    }
}
