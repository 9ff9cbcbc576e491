package dev.holdfast.importer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import dev.holdfast.core.domain.journal.Sha256;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One record's fields by their dotted paths. Text is trimmed; null and blank count as absent. */
final class Document {
    private static final int LONGEST_ID = 128;
    private static final int LONGEST_QUOTE = 60;
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200B\\uFEFF]++|[\\s\\p{Z}\\u200B\\uFEFF]{1,50}$");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}]");
    private static final Instant EARLIEST = Instant.parse("2000-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

    private final JsonNode written;
    private final ObjectNode plain;

    Document(String text) {
        written = ExtendedJson.parse(text);
        if (!(ExtendedJson.plain(written) instanceof ObjectNode object))
            throw new BadRecord("This is not a payment record");
        plain = object;
    }

    ObjectNode copy() {
        return plain.deepCopy();
    }

    /** The same for the same content, in whichever form it was exported. */
    String digest() {
        return Sha256.ofFields(Json.canonical(plain)).substring(0, 24);
    }

    JsonNode at(String path) {
        return at(plain, path);
    }

    /** Any other number may have been a binary float, even one that is now text. */
    boolean isDecimal128(String path) {
        return at(written, path).has("$numberDecimal");
    }

    /** The first of these fields that is there. */
    Optional<String> text(String... paths) {
        return Stream.of(paths)
                .map(this::at)
                .filter(node -> node.isValueNode() && !node.isNull())
                .map(node -> PADDING.matcher(node.asText()).replaceAll(""))
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    /** In lower case, and empty if it is not there. */
    String word(String... paths) {
        return text(paths).orElse("").toLowerCase(Locale.ROOT);
    }

    /** A reference may have been exported with the document that it refers to. */
    Optional<String> optionalId(String path) {
        Optional<String> id = text(path, path + "._id");
        if (id.filter(text ->
                        text.length() > LONGEST_ID || UNPRINTABLE.matcher(text).find())
                .isPresent()) throw invalid(path, "an id of at most " + LONGEST_ID + " printable characters");
        return id;
    }

    String id(String path) {
        return optionalId(path).orElseThrow(() -> invalid(path, "an id"));
    }

    Optional<Instant> time(String path) {
        if (text(path).isEmpty() && !at(path).isContainerNode()) return Optional.empty();
        return Optional.of(ExtendedJson.time(at(path))
                .filter(time -> time.isAfter(EARLIEST) && time.isBefore(LATEST))
                .orElseThrow(() -> invalid(path, "a date such as 2025-01-31T12:00:00Z")));
    }

    BadRecord invalid(String path, String expected) {
        JsonNode value = at(path);
        if (value.isMissingNode() || value.isNull()) return new BadRecord(path + " is missing");
        return new BadRecord("%s is %s, which is not %s".formatted(path, quote(value.toString()), expected));
    }

    static String quote(String text) {
        return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
    }

    private static JsonNode at(JsonNode root, String path) {
        return root.at("/" + path.replace('.', '/'));
    }
}
