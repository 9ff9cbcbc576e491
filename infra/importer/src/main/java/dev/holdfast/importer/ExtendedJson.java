package dev.holdfast.importer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.money.Decimals;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * MongoDB's Extended JSON as plain JSON, so that its relaxed and canonical forms read alike. MongoDB's own parser is
 * not used because it turns every fraction into a double.
 */
final class ExtendedJson {
    /** Within what the service parses when it shows the metadata again, even after that has been namespaced. */
    private static final int MAX_DEPTH = 16;

    private static final int MAX_DIGITS = 60;

    static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxNumberLength(MAX_DIGITS)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private static final Set<String> NUMBERS = Set.of("$numberInt", "$numberLong", "$numberDouble", "$numberDecimal");
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,4})?");
    private static final Pattern ZONED = Pattern.compile(".*T.*(Z|[-+]\\d\\d(:?\\d\\d)?)");

    private ExtendedJson() {}

    static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException broken) {
            throw new BadRecord("Not valid JSON: " + causeOf(broken));
        } catch (NumberFormatException absurd) {
            throw new BadRecord("It has a number that is out of range");
        }
    }

    static String causeOf(JsonProcessingException broken) {
        String cause = broken.getOriginalMessage()
                .replaceAll(
                        "(?s)\\s*(\\R|\\(start marker|\\(for \\w+ starting|: enable `|, from `|\\(not recognized as).*",
                        "");
        return cause.substring(0, Math.min(cause.length(), 160));
    }

    /** Wrappers that have no plain form, such as {@code $binary}, are left as they are. */
    static JsonNode plain(JsonNode node) {
        if (node.isArray()) return Json.array(node.valueStream().map(ExtendedJson::plain));
        if (node.isNumber()) return number(node.decimalValue());
        if (!node.isObject()) return node;
        if (node.size() == 1) {
            String wrapper = node.fieldNames().next();
            JsonNode inner = node.path(wrapper);
            if (wrapper.equals("$oid") && inner.isTextual())
                return TextNode.valueOf(inner.asText().strip().toLowerCase(Locale.ROOT));
            if (NUMBERS.contains(wrapper))
                return decimal(inner).map(ExtendedJson::number).orElse(inner);
            if (wrapper.equals("$date"))
                return time(plain(inner))
                        .<JsonNode>map(time -> TextNode.valueOf(Json.time(time)))
                        .orElse(inner);
        }
        ObjectNode object = Json.object();
        node.forEachEntry((name, value) -> object.set(name, plain(value)));
        return object;
    }

    /** The digits as they were written. Empty for NaN, and for a comma, which could mark thousands or decimals. */
    static Optional<BigDecimal> decimal(JsonNode node) {
        if (node.isNumber()) return Optional.of(node.decimalValue());
        return Optional.of(node.asText().strip())
                .filter(DECIMAL.asMatchPredicate())
                .map(BigDecimal::new);
    }

    /** Milliseconds, or ISO 8601. A time without a zone is in UTC, as all of MongoDB's are. */
    static Optional<Instant> time(JsonNode node) {
        String text = node.asText().strip().replaceFirst(" ", "T");
        try {
            if (node.isNumber())
                return Optional.of(Instant.ofEpochMilli(node.decimalValue().longValueExact()));
            Instant time = ZONED.matcher(text).matches()
                    ? OffsetDateTime.parse(text.replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"))
                            .toInstant()
                    : LocalDateTime.parse(text.contains("T") ? text : text + "T00:00")
                            .toInstant(ZoneOffset.UTC);
            return Optional.of(time.truncatedTo(ChronoUnit.MILLIS));
        } catch (DateTimeException | ArithmeticException unreadable) {
            return Optional.empty();
        }
    }

    /** {@code 1e999999} is short to write and huge to expand. */
    private static JsonNode number(BigDecimal value) {
        return DecimalNode.valueOf(Math.abs((long) value.scale()) > MAX_DIGITS / 2 ? value : Decimals.trimmed(value));
    }
}
