package dev.holdfast.sandbox.providers.requestnetwork;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Rejected;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import java.math.BigDecimal;

/** The API's checks of its input, and its two shapes of error. */
final class Input {
    private Input() {}

    static Rejected error(int status, String error, String message) {
        return new Rejected(Reply.json(
                status,
                Json.object().put("statusCode", status).put("message", message).put("error", error)));
    }

    static Rejected invalid(String field, String message) {
        ObjectNode body = Json.object().put("statusCode", 400).put("message", "Validation failed");
        body.putArray("errors").addObject().put("field", field).put("message", message);
        return new Rejected(Reply.json(400, body));
    }

    static String address(String field, String text) {
        if (!text.matches("0x\\p{XDigit}{40}")) throw invalid(field, "Expected an EVM address");
        return text;
    }

    static String addressOrEmpty(String field, String text) {
        return text.isEmpty() ? text : address(field, text);
    }

    /** A JSON number is refused like any other text that is no amount. */
    static BigDecimal amount(JsonNode amount, Currency currency) {
        return amount(amount.isTextual() ? amount.asText() : "", currency);
    }

    static BigDecimal amount(String text, Currency currency) {
        return Call.positive(text)
                .filter(currency::canExpress)
                .orElseThrow(() -> invalid("amount", "Expected a decimal string above zero"));
    }

    static Currency currency(JsonNode body) {
        String id = body.path("paymentCurrency").asText();
        Currency currency = Currency.withId(id).orElseThrow(() -> invalid("paymentCurrency", "Unknown currency"));
        if (!body.path("invoiceCurrency").asText().equals(id))
            throw invalid("invoiceCurrency", "The simulator converts no currencies");
        return currency;
    }

    static int count(Call call, String name, int fallback) {
        String text = call.parameter(name);
        if (text.isEmpty()) return fallback;
        if (!text.matches("\\d{1,6}")) throw invalid(name, "Expected a whole number");
        return Integer.parseInt(text);
    }
}
