package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.client.SandboxClient;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check that every other test relies on can fail: real answers meet a description with one thing changed. */
class OpenApiTest {
    private static final Market market = Market.shared();
    private static final Deal deal = market.intent("100");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            /components/schemas/PaymentFields/properties | refundAddress | /{id}                      | 'refundAddress'
            /components/schemas/Quote/properties         | fxSource      | /user/{buyer}?status=all   | /data/0/quote: property 'fxSource'
            /paths/~1api~1payment~1{id}/get/responses    | 404           | /000000000000000000000000  | has no status 404
            /components/responses/Export/content         | text/csv      | /export/{buyer}?format=csv | no media type text/csv
            /paths                         | /api/payment/{id}/funds     | /{id}/funds                | no such operation
            """)
    void whatIsUndocumentedFails(String pointer, String removed, String path, String reason) {
        assertObjects(pointer, node -> node.remove(removed), path, reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /components/schemas/Status                                                      | /{id}                     | /data/status
            /components/responses/NotFound/content/application~1json/schema/properties/code | /000000000000000000000000 | /code
            """)
    void anUndocumentedValueFails(String pointer, String path, String reason) {
        assertObjects(pointer, schema -> schema.putArray("enum").add("completed"), path, reason);
    }

    @Test
    void aMissingFieldFails() {
        Consumer<ObjectNode> change =
                payment -> payment.withArrayProperty("required").add("colour");
        assertObjects("/components/schemas/PaymentFields", change, "/{id}", "required property 'colour'");
    }

    private static void assertObjects(String pointer, Consumer<ObjectNode> change, String path, String reason) {
        JsonNode document = OpenApi.read();
        change.accept((ObjectNode) document.at(pointer));
        Caller admin = new SandboxClient(market.sandbox.info(), new OpenApi(document)::check).as("admin-1", "admin");
        String filled = path.replace("{id}", deal.paymentId).replace("{buyer}", deal.buyerId);
        market.client.awaitIdle();
        // The published description has nothing against this answer.
        market.admin.get(filled);

        assertThatThrownBy(() -> admin.get(filled))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(reason);
    }
}
