package dev.holdfast.adapters.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.evm.Addresses;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes JSON trees. No number passes through a double. */
public final class Json {
    private static final int MAX_DEPTH = 20;
    private static final int MAX_NUMBER_LENGTH = 100;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);
    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxNumberLength(MAX_NUMBER_LENGTH)
                            .build())
                    // Two readers of {"amount":1,"amount":100} could disagree on what was asked.
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static ArrayNode array(Stream<? extends JsonNode> elements) {
        ArrayNode array = MAPPER.createArrayNode();
        elements.forEach(array::add);
        return array;
    }

    /** UTF-8, -16 or -32, with or without a byte-order mark. Blank input gives a missing node. */
    public static JsonNode parse(byte[] bytes) {
        try {
            return MAPPER.readTree(bytes);
        } catch (StreamConstraintsException tooMuch) {
            throw invalid("The JSON is nested more than %d deep, or has a number of more than %d digits"
                    .formatted(MAX_DEPTH, MAX_NUMBER_LENGTH));
        } catch (JsonProcessingException broken) {
            JsonLocation at = broken.getLocation();
            String cause = broken.getOriginalMessage()
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceAll("\\s*(\\(start marker|\\(bound as|: enable `|\\(not recognized as).*", "");
            throw invalid("The body is not valid JSON"
                    + (at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr())) + ": "
                    + cause);
        } catch (NumberFormatException absurd) {
            throw invalid("The JSON has a number that is out of range");
        } catch (IOException undecodable) {
            throw invalid("The body is not UTF-8 text");
        }
    }

    public static String text(JsonNode node) {
        return node.toString();
    }

    /** The same text for the same content, however its keys were ordered or its numbers spelled. */
    public static String canonical(JsonNode node) {
        if (node.isNumber()) return node.decimalValue().stripTrailingZeros().toString();
        if (node.isArray()) return node.valueStream().map(Json::canonical).collect(Collectors.joining(",", "[", "]"));
        if (!node.isObject()) return node.toString();
        return node.propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .map(field -> MAPPER.getNodeFactory().textNode(field.getKey()) + ":" + canonical(field.getValue()))
                .collect(Collectors.joining(",", "{", "}"));
    }

    /** JSON text that this service has parsed before, to be written as it is. */
    public static JsonNode verbatim(String json) {
        return MAPPER.getNodeFactory().rawValueNode(new RawValue(json));
    }

    public static String time(Instant time) {
        return TIME.format(time);
    }

    public static @Nullable String time(Optional<Instant> time) {
        return time.map(TIME::format).orElse(null);
    }

    /** How an enum constant is spelled outside. */
    public static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** The zero address stands for an unknown one. */
    public static @Nullable String address(Optional<Address> address) {
        return address.filter(known -> !known.equals(Address.ZERO))
                .map(Addresses::checksummed)
                .orElse(null);
    }

    private static Refusal invalid(String message) {
        return new Refusal(Refusal.Kind.BAD_INPUT, "invalid_json", message, null);
    }
}
