package dev.holdfast.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.DevChain;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpGatewayTest {
    private final NotesStack stack = NotesStack.shared();

    @ParameterizedTest
    @CsvSource({
        "GET, /echo/stats, GET /echo/stats",
        "GET, /echo/abc, GET /echo/{id}",
        "PUT, /echo/stats, ANY /echo/{id}",
        "GET, /echo/abc/funds, GET /echo/{id}/funds",
        "GET, /echo/user/funds, GET /echo/user/{id}",
        "GET, /echo/a/b/c, ANY /echo/{rest+}"
    })
    void theMostSpecificRouteWins(String method, String path, String routeKey) {
        assertThat(stack.http
                        .send(method, path, "")
                        .json()
                        .at("/event/routeKey")
                        .asText())
                .isEqualTo(routeKey);
    }

    @Test
    void aFunctionGetsPayloadTwoPointZero() {
        JsonNode event = stack.http
                .header("X-Mixed-Case", "Value")
                .header("Cookie", "a=1; b=2")
                .post("/echo/a%2Fb+%C3%A9%25?tag=x&tag=y+z", "{\"é\":1}")
                .json()
                .path("event");

        assertThat(event.path("rawPath").asText()).isEqualTo("/echo/a%2Fb+%C3%A9%25");
        assertThat(event.at("/pathParameters/id").asText()).isEqualTo("a/b+é%");
        assertThat(event.at("/queryStringParameters/tag").asText()).isEqualTo("x,y z");
        assertThat(event.at("/headers/x-mixed-case").asText()).isEqualTo("Value");
        assertThat(Json.texts(event.path("cookies"))).containsExactly("a=1", "b=2");
        assertThat(event.path("body").asText()).isEqualTo("{\"é\":1}");
        assertThat(event.at("/headers/x-forwarded-proto").asText() + "://"
                        + event.at("/requestContext/domainName").asText())
                .isEqualTo(stack.sandbox.info().apiUrl());
    }

    @Test
    void aBodyThatIsNotTextTravelsAsBase64() {
        Caller form = stack.http.header("Content-Type", "application/x-www-form-urlencoded");
        assertThat(form.post("/echo/x", "a=1").json().at("/event/body").asText())
                .isEqualTo("YT0x");

        Answer mirrored = form.post("/echo/x?do=mirror", "a=1").expect(201);
        assertThat(mirrored.body()).isEqualTo("a=1");
        assertThat(mirrored.header("x-mirror")).isEqualTo("yes");
        assertThat(mirrored.headers().allValues("set-cookie")).containsExactly("a=1", "b=2");
    }

    @Test
    void theGatewayAnswersForItselfWhenNoFunctionCan() {
        assertThat(stack.http.get("/nowhere").expect(404).body()).isEqualTo("{\"message\":\"Not Found\"}");
        assertThat(stack.http.post("/hasty").status()).isEqualTo(404);
        assertThat(stack.http.post("/echo/x", "x".repeat(7_000_000)).status()).isEqualTo(413);
        assertThat(stack.http.post("/echo/x", "x".repeat(11_000_000)).status()).isEqualTo(413);
        assertThat(stack.http
                        .header("X-Long", "x".repeat(11_000))
                        .get("/echo/x")
                        .status())
                .isEqualTo(431);
    }

    @ParameterizedTest
    @CsvSource({
        "/echo/x?do=throw, a detail for the log only",
        "/echo/x?do=flood, over Lambda's limit of 6 MB",
        "/hasty?do=hang, Task timed out after 1 seconds"
    })
    void aFailedFunctionIsABare500WithItsCauseInTheLog(String path, String cause) throws IOException {
        assertThat(stack.http.get(path).expect(500).body()).isEqualTo("{\"message\":\"Internal Server Error\"}");
        assertThat(stack.log()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "com.amazonaws.services.lambda.runtime.Context, true",
        "com.amazonaws.services.lambda.runtime.events.SQSEvent, true",
        "com.fasterxml.jackson.databind.ObjectMapper, false",
        "dev.holdfast.sandbox.Sandbox, false"
    })
    void aFunctionSeesOnlyItsOwnJar(String className, boolean visible) {
        assertThat(stack.echo("/echo/x?do=find&class=" + className)
                        .path("found")
                        .asBoolean())
                .isEqualTo(visible);
    }

    @Test
    void theEnvironmentComesFromTheTemplate() {
        JsonNode echo = stack.echo("/echo/x");
        DevChain chain = stack.client.chain("bsc");

        assertThat(echo.at("/environment/WALLETS").asText()).isEqualTo(chain.account(0) + " " + chain.account(9));
        assertThat(echo.at("/environment/LINGER").asText()).isEqualTo("0");
        assertThat(echo.at("/environment/MOOD").asText()).isEqualTo("calm");
        assertThat(echo.at("/environment/FIRST_ORIGIN").asText()).isEqualTo("https://shop.example");
        assertThat(echo.at("/environment/SUBSTITUTED").asText()).isEqualTo("holdfast $5 ${Literal}");
        assertThat(echo.path("environment").has("CLOSED_QUEUE")).isFalse();
        assertThat(echo.path("remaining").asInt()).isBetween(1, 60_000);
    }

    @Test
    void corsFollowsTheTemplateAndOverridesTheFunction() {
        Caller shop = stack.http.header("Origin", "https://shop.example");
        Answer preflight = shop.header("Access-Control-Request-Method", "POST")
                .header("Access-Control-Request-Headers", "Authorization")
                .send("OPTIONS", "/hasty", "")
                .expect(204);
        assertThat(preflight.header("access-control-allow-methods")).isEqualTo("GET,POST");
        assertThat(shop.get("/echo/x?do=mirror").headers().allValues("access-control-allow-origin"))
                .containsExactly("https://shop.example");
        assertThat(stack.http
                        .header("Origin", "https://other.example")
                        .get("/echo/x?do=mirror")
                        .header("access-control-allow-origin"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "put/NOTES, done",
        "put/SEEN, AccessDeniedException",
        "scan/NOTES, AccessDeniedException",
        "delete/NOTES, AccessDeniedException",
        "send/QUEUE, AccessDenied",
        "secret/NODES, AccessDeniedException",
        "post/WEBSOCKET_URL, AccessDeniedException"
    })
    void aFunctionMayDoOnlyWhatItsPoliciesAllow(String call, String result) {
        assertThat(stack.http.post("/call/" + call).body()).isEqualTo(result);
    }
}
