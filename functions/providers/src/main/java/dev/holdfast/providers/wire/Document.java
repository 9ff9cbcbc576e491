package dev.holdfast.providers.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.holdfast.core.domain.money.Decimals;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * JSON from a provider. Numbers are kept as the text that was sent, so none passes through a double, and a value reads
 * the same quoted or bare. It uses the streaming parser alone, which starts far sooner than an ObjectMapper.
 */
public final class Document {
    private static final int MAX_DEPTH = 64;
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();
    // Exponents occur ("0E-10"), but a long one would make a number too large to work with.
    private static final Pattern AMOUNT = Pattern.compile("\\d{1,78}(\\.\\d{1,40})?([eE][-+]?\\d{1,2})?");
    private static final Document ABSENT = new Document(null, Map.of(), null);

    private final @Nullable String scalar;
    private final Map<String, Document> fields;
    private final @Nullable List<Document> elements;

    private Document(@Nullable String scalar, Map<String, Document> fields, @Nullable List<Document> elements) {
        this.scalar = scalar;
        this.fields = fields;
        this.elements = elements;
    }

    /** Empty unless the bytes are exactly one JSON object or array. */
    public static Optional<Document> parse(byte[] bytes) {
        try (JsonParser parser = JSON.createParser(bytes)) {
            JsonToken first = parser.nextToken();
            if (first == null || !first.isStructStart()) return Optional.empty();
            Document document = read(parser);
            return parser.nextToken() == null ? Optional.of(document) : Optional.empty();
        } catch (IOException notJson) {
            return Optional.empty();
        }
    }

    private static Document read(JsonParser parser) throws IOException {
        if (parser.isExpectedStartArrayToken()) {
            var elements = new ArrayList<Document>();
            while (parser.nextToken() != JsonToken.END_ARRAY) elements.add(read(parser));
            return new Document(null, Map.of(), List.copyOf(elements));
        }
        if (parser.isExpectedStartObjectToken()) {
            var fields = new HashMap<String, Document>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String name = parser.currentName();
                parser.nextToken();
                fields.put(name, read(parser));
            }
            return new Document(null, fields, null);
        }
        return parser.hasToken(JsonToken.VALUE_NULL) ? ABSENT : new Document(parser.getText(), Map.of(), null);
    }

    /** A field's value. One that is missing or null has no fields, text or elements. */
    public Document get(String field) {
        return fields.getOrDefault(field, ABSENT);
    }

    /** False for a field that is missing, null or an empty object. */
    public boolean has(String field) {
        Document value = get(field);
        return value.scalar != null || value.elements != null || !value.fields.isEmpty();
    }

    public Optional<String> asText() {
        return Optional.ofNullable(scalar).map(String::strip).filter(text -> !text.isEmpty());
    }

    public Optional<List<Document>> asList() {
        return Optional.ofNullable(elements);
    }

    public Optional<String> findText(String field) {
        return get(field).asText();
    }

    public String text(String field) {
        return findText(field).orElseThrow(() -> missing(field));
    }

    /** A field's text made into a value by a function that throws IllegalArgumentException if it cannot. */
    public <T> Optional<T> find(String field, Function<String, T> reader) {
        try {
            return findText(field).map(reader);
        } catch (IllegalArgumentException quotesTheValue) {
            throw new Unreadable(field + " is malformed");
        }
    }

    public <T> T value(String field, Function<String, T> reader) {
        return find(field, reader).orElseThrow(() -> missing(field));
    }

    /** Never negative, and trimmed so that equal amounts are {@code equals}. */
    public Optional<BigDecimal> findAmount(String field) {
        return find(field, text -> {
            if (!AMOUNT.matcher(text).matches()) throw new IllegalArgumentException("Not an amount");
            return Decimals.trimmed(new BigDecimal(text));
        });
    }

    public BigDecimal amount(String field) {
        return findAmount(field).orElseThrow(() -> missing(field));
    }

    public boolean isTrue(String field) {
        return findText(field).filter("true"::equalsIgnoreCase).isPresent();
    }

    public <T> List<T> list(String field, Function<Document, T> reader) {
        return get(field).asList().orElseThrow(() -> missing(field)).stream()
                .map(reader)
                .toList();
    }

    public <T> List<T> listOrEmpty(String field, Function<Document, T> reader) {
        return has(field) ? list(field, reader) : List.of();
    }

    public List<String> texts(String field) {
        return listOrEmpty(
                field, element -> element.asText().orElseThrow(() -> new Unreadable(field + " is malformed")));
    }

    /** The constant that a field names in any case, or {@code other}. */
    public <T extends Enum<T>> T choice(String field, T other) {
        String name = findText(field).orElse("");
        return Stream.of(other.getDeclaringClass().getEnumConstants())
                .filter(constant -> constant.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(other);
    }

    private static Unreadable missing(String field) {
        return new Unreadable(field + " is missing");
    }
}
