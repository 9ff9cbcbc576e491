package dev.holdfast.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.util.List;
import java.util.stream.Stream;

/** Reads the API's JSON. A field is a name, or a path such as {@code blockchain/token}. */
final class Answers {
    private Answers() {}

    /** A field of the {@code data} of a 200 answer. */
    static String text(Answer answer, String field) {
        return answer.data().at("/" + field).asText();
    }

    static List<String> texts(JsonNode node, String... fields) {
        return Stream.of(fields).map(field -> node.at("/" + field).asText()).toList();
    }

    static List<String> ids(Answer list) {
        return list.data().valueStream().map(row -> row.path("id").asText()).toList();
    }

    /** The first row whose field has this value. */
    static JsonNode first(Stream<JsonNode> rows, String field, String value) {
        return rows.filter(row -> row.path(field).asText().equals(value))
                .findFirst()
                .orElseThrow();
    }
}
