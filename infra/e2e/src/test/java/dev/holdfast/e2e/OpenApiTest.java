package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The check that every other test relies on can fail: real answers meet a description with one thing changed. */
class OpenApiTest {
    private static final String GET_PAYMENT = "/paths/~1api~1payment~1{id}/get";
    private static final String PAYMENT = "/components/schemas/PaymentFields";

    private static Deal deal;

    @BeforeAll
    static void openAPayment() {
        deal = Market.shared().intent("100");
        deal.buyer().get(deal.path("")).expect(200);
    }

    @Test
    void anUndocumentedFieldFails() {
        assertObjects(
                adminWith(PAYMENT + "/properties", fields -> fields.remove("refundAddress")),
                deal.path(""),
                "'refundAddress'");
    }

    @Test
    void anUndocumentedFieldFailsDeepInsideAList() {
        deal.market.client.awaitIdle();
        assertObjects(
                adminWith("/components/schemas/Quote/properties", fields -> fields.remove("fxSource")),
                "/user/" + deal.buyerId + "?status=all",
                "/data/0/quote: property 'fxSource'");
    }

    @Test
    void aMissingFieldFails() {
        assertObjects(
                adminWith(
                        PAYMENT,
                        payment -> payment.withArrayProperty("required").add("colour")),
                deal.path(""),
                "required property 'colour'");
    }

    @Test
    void anUndocumentedValueFails() {
        assertObjects(
                adminWith(
                        "/components/schemas/Status",
                        status -> status.putArray("enum").add("completed")),
                deal.path(""),
                "/data/status");
    }

    @Test
    void anUndocumentedStatusFails() {
        assertObjects(
                adminWith(GET_PAYMENT + "/responses", statuses -> statuses.remove("404")),
                "/" + "0".repeat(24),
                "has no status 404");
    }

    @Test
    void anUndocumentedErrorCodeFails() {
        assertObjects(
                adminWith(
                        "/components/responses/NotFound/content/application~1json/schema/properties/code",
                        code -> code.putArray("enum").add("gone")),
                "/" + "0".repeat(24),
                "/code");
    }

    @Test
    void anUndocumentedMediaTypeFails() {
        assertObjects(
                adminWith("/components/responses/Export/content", types -> types.remove("text/csv")),
                "/export/" + deal.buyerId + "?format=csv",
                "no media type text/csv");
    }

    @Test
    void anUndocumentedRouteFails() {
        assertObjects(
                adminWith("/paths", paths -> paths.remove("/api/payment/{id}/funds")),
                deal.path("/funds"),
                "no such operation");
    }

    private static Caller adminWith(String pointer, Consumer<ObjectNode> change) {
        JsonNode document = OpenApi.read();
        change.accept((ObjectNode) document.at(pointer));
        return new SandboxClient(deal.market.sandbox.info(), new OpenApi(document)::check).as("admin-1", "admin");
    }

    private static void assertObjects(Caller caller, String path, String reason) {
        assertThatThrownBy(() -> caller.get(path))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(reason);
    }
}
