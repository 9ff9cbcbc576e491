package dev.holdfast.adapters.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.evm.Addresses;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Typed access to a caller's JSON object. Text is trimmed; null and blank count as absent; a refusal names the field. */
public final class Fields {
    private static final int MAX_ID_LENGTH = 128;
    private static final int MAX_TEXT_LENGTH = 2000;
    private static final int MAX_SIGNATURE_LENGTH = 16_386;
    /** Spaces of any kind, and the invisible marks that come along when text is copied from a page. */
    private static final Pattern PADDING =
            Pattern.compile("[\\s\\p{Z}\\u200B\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069\\uFEFF]");

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}]");
    private static final Pattern EVM_LIKE = Pattern.compile("0[xX].*|\\p{XDigit}{40}");
    private static final Pattern CURRENCY = Pattern.compile("[A-Z0-9.]{2,12}");

    private final JsonNode object;
    private final String prefix;

    private Fields(JsonNode object, String prefix) {
        this.object = object;
        this.prefix = prefix;
    }

    public static Fields of(JsonNode body) {
        if (!body.isObject() && !body.isMissingNode())
            throw new Refusal(Refusal.Kind.BAD_INPUT, "invalid_json", "The body must be a JSON object", null);
        return new Fields(body, "");
    }

    /** For path and query parameters. */
    public static Fields of(Map<String, String> parameters) {
        ObjectNode object = Json.object();
        parameters.forEach(object::put);
        return new Fields(object, "");
    }

    public Optional<String> optionalText(String name) {
        return text(name, MAX_TEXT_LENGTH);
    }

    public String text(String name) {
        return optionalText(name).orElseThrow(() -> missing(name));
    }

    public Optional<String> optionalSignature(String name) {
        return text(name, MAX_SIGNATURE_LENGTH);
    }

    public String signature(String name) {
        return optionalSignature(name).orElseThrow(() -> missing(name));
    }

    /** A marketplace's id: opaque, and a whole number counts as its digits. */
    public Optional<String> optionalId(String name) {
        Optional<String> id = object.path(name).isIntegralNumber()
                ? Optional.of(object.path(name).asText())
                : text(name, MAX_ID_LENGTH);
        if (id.filter(UNPRINTABLE.asPredicate()).isPresent())
            throw invalid(name, "must not contain control characters");
        return id;
    }

    public String id(String name) {
        return optionalId(name).orElseThrow(() -> missing(name));
    }

    /** One of our own ids, which are lower-case hex. */
    public String ownId(String name) {
        return id(name).toLowerCase(Locale.ROOT);
    }

    public Optional<BigDecimal> optionalAmount(String name) {
        return decimal(name).map(amount -> Amounts.requirePositive(amount, prefix + name));
    }

    public BigDecimal amount(String name) {
        return optionalAmount(name).orElseThrow(() -> missing(name));
    }

    public BigDecimal amountOrZero(String name) {
        BigDecimal amount = decimal(name).orElseThrow(() -> missing(name));
        return amount.signum() == 0 ? BigDecimal.ZERO : Amounts.requirePositive(amount, prefix + name);
    }

    public Optional<Integer> optionalCount(String name, int least, int most) {
        return decimal(name).map(number -> {
            boolean inRange =
                    number.compareTo(BigDecimal.valueOf(least)) >= 0 && number.compareTo(BigDecimal.valueOf(most)) <= 0;
            if (!inRange || number.stripTrailingZeros().scale() > 0)
                throw invalid(name, "must be a whole number from " + least + " to " + most);
            return number.intValue();
        });
    }

    public boolean flag(String name) {
        String value = object.path(name).asText("").strip();
        if (object.path(name).isContainerNode() || !value.matches("(?i)true|false|"))
            throw invalid(name, "must be true or false");
        return Boolean.parseBoolean(value);
    }

    public Optional<String> optionalCurrency(String name) {
        Optional<String> currency = optionalText(name).map(text -> text.toUpperCase(Locale.ROOT));
        if (currency.isPresent() && !CURRENCY.matcher(currency.get()).matches())
            throw invalid(name, "must be a currency code or a token symbol");
        return currency;
    }

    public String currency(String name) {
        return optionalCurrency(name).orElseThrow(() -> missing(name));
    }

    public Optional<Address> optionalAddress(String name) {
        return optionalText(name).map(text -> Addresses.parse(text, prefix + name));
    }

    public Address address(String name) {
        return optionalAddress(name).orElseThrow(() -> missing(name));
    }

    /** Also takes the addresses of networks that are not EVM chains. The use case checks that it fits its network. */
    public Optional<Address> optionalRecipient(String name) {
        return optionalText(name)
                .filter(text -> !EVM_LIKE.matcher(text).matches())
                .flatMap(Address::parse)
                .or(() -> optionalAddress(name));
    }

    public Address recipient(String name) {
        return optionalRecipient(name).orElseThrow(() -> missing(name));
    }

    public Optional<TxHash> optionalHash(String name) {
        return optionalText(name).map(text -> Addresses.parseHash(text, prefix + name));
    }

    public TxHash hash(String name) {
        return optionalHash(name).orElseThrow(() -> missing(name));
    }

    /** One of {@code choices}, as {@code spelling} writes it, in any letter case. */
    public <T> Optional<T> optionalChoice(String name, List<T> choices, Function<T, String> spelling) {
        return optionalText(name)
                .map(text -> choices.stream()
                        .filter(choice -> loosely(spelling.apply(choice)).equals(loosely(text)))
                        .findFirst()
                        .orElseThrow(() -> invalid(
                                name,
                                "must be one of "
                                        + choices.stream().map(spelling).toList())));
    }

    public <T> T choice(String name, List<T> choices, Function<T, String> spelling) {
        return optionalChoice(name, choices, spelling).orElseThrow(() -> missing(name));
    }

    public Optional<Fields> optionalObject(String name) {
        return value(name).map(value -> nested(value, name));
    }

    public Fields object(String name) {
        return optionalObject(name).orElseThrow(() -> missing(name));
    }

    public List<Fields> objects(String name, int most) {
        return elements(name, most, (list, index) -> list.object(index)).orElseThrow(() -> missing(name));
    }

    public Optional<List<String>> optionalOwnIds(String name, int most) {
        return elements(name, most, (list, index) -> list.ownId(index));
    }

    /** Each field's value as JSON text. */
    public Map<String, String> verbatim() {
        Map<String, String> entries = new LinkedHashMap<>();
        object.properties().forEach(field -> entries.put(field.getKey(), Json.text(field.getValue())));
        return entries;
    }

    private <T> Optional<List<T>> elements(String name, int most, BiFunction<Fields, String, T> reader) {
        return value(name).map(array -> {
            if (!array.isArray() || array.isEmpty() || array.size() > most)
                throw invalid(name, "must be a list of 1 to " + most + " entries");
            ObjectNode indexed = Json.object();
            for (int i = 0; i < array.size(); i++) indexed.set("[" + i + "]", array.get(i));
            Fields list = new Fields(indexed, prefix + name);
            return indexed.propertyStream()
                    .map(entry -> reader.apply(list, entry.getKey()))
                    .toList();
        });
    }

    private Fields nested(JsonNode value, String name) {
        if (!value.isObject()) throw invalid(name, "must be an object");
        return new Fields(value, prefix + name + ".");
    }

    private Optional<BigDecimal> decimal(String name) {
        JsonNode value = object.path(name);
        if (value.isNumber()) return Optional.of(value.decimalValue());
        if (value(name).isPresent() && !value.isTextual()) throw Amounts.notANumber(prefix + name);
        return optionalText(name).map(text -> Amounts.parse(text, prefix + name));
    }

    private Optional<String> text(String name, int maxLength) {
        return value(name)
                .map(value -> {
                    if (!value.isTextual()) throw invalid(name, "must be a string");
                    String text = trim(value.textValue());
                    if (text.length() > maxLength) throw invalid(name, "must be at most " + maxLength + " characters");
                    return text;
                })
                .filter(text -> !text.isEmpty());
    }

    private Optional<JsonNode> value(String name) {
        return Optional.ofNullable(object.get(name)).filter(value -> !value.isNull());
    }

    private static String trim(String text) {
        Matcher padding = PADDING.matcher(text);
        int start = 0;
        int end = text.length();
        while (start < end && padding.region(start, start + 1).matches()) start++;
        while (start < end && padding.region(end - 1, end).matches()) end--;
        return text.substring(start, end);
    }

    private static String loosely(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[-_. ]", "");
    }

    private Refusal missing(String name) {
        return Refusal.badInput("missing_field", prefix + name, prefix + name + " is required");
    }

    private Refusal invalid(String name, String problem) {
        return Refusal.badInput("invalid_field", prefix + name, prefix + name + " " + problem);
    }
}
