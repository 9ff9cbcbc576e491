package dev.holdfast.adapters.dynamo;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.seller.SellerFact;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How core's records are stored: by their component names, with facts tagged by their record name and small values as
 * strings. An unknown name fails loudly, so older code never decides from a fact that it half understands.
 */
public final class StoredJson {
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "fact")
    private interface Tagged {}

    private static final ObjectMapper MAPPER = JsonMapper.builder()
            // Pure ASCII survives any transport byte for byte, which a hash over it needs.
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .addMixIn(OrderFact.class, Tagged.class)
            .addMixIn(SellerFact.class, Tagged.class)
            .registerSubtypes(recordsOf(OrderFact.class))
            .registerSubtypes(recordsOf(SellerFact.class))
            .addModule(values())
            .build();

    private StoredJson() {}

    public static String write(Object value) {
        return write(value, MAPPER.constructType(value.getClass()));
    }

    public static <T> T read(String json, Class<T> type) {
        return type.cast(read(json, MAPPER.constructType(type)));
    }

    /** The records that implement a sealed interface, however deeply. */
    public static List<Class<?>> recordsOf(Class<?> sealed) {
        if (!sealed.isSealed()) return List.of(sealed);
        return Stream.of(sealed.getPermittedSubclasses())
                .flatMap(permitted -> recordsOf(permitted).stream())
                .toList();
    }

    static JavaType generic(Class<?> type, Class<?> parameter) {
        return MAPPER.getTypeFactory().constructParametricType(type, parameter);
    }

    static String write(Object value, JavaType type) {
        try {
            return MAPPER.writerFor(type).writeValueAsString(value);
        } catch (JsonProcessingException bug) {
            throw new IllegalStateException("Cannot store " + type, bug);
        }
    }

    static Object read(String json, JavaType type) {
        try {
            return MAPPER.readValue(json, type);
        } catch (JsonProcessingException unreadable) {
            throw new IllegalStateException(
                    "Cannot read a stored " + type.getRawClass().getSimpleName() + ": "
                            + unreadable.getOriginalMessage(),
                    unreadable);
        }
    }

    private static SimpleModule values() {
        SimpleModule module = new SimpleModule();
        asText(module, Instant.class, Instant::toString, Instant::parse);
        asText(module, BigDecimal.class, BigDecimal::toPlainString, BigDecimal::new);
        asText(module, Address.class, Address::value, Address::new);
        asText(module, TxHash.class, TxHash::value, TxHash::new);
        asText(module, OrderId.class, OrderId::journal, OrderId::ofJournal);
        asText(module, Asset.class, StoredJson::assetText, StoredJson::asset);
        asText(module, Money.class, money -> money.units() + " " + assetText(money.asset()), StoredJson::money);
        return module;
    }

    private static String assetText(Asset asset) {
        return asset.network() + ":" + asset.token() + ":" + asset.decimals();
    }

    private static Asset asset(String text) {
        int first = text.indexOf(':');
        int last = text.lastIndexOf(':');
        return new Asset(
                text.substring(0, first), text.substring(first + 1, last), Integer.parseInt(text.substring(last + 1)));
    }

    private static Money money(String text) {
        int space = text.indexOf(' ');
        return asset(text.substring(space + 1)).units(new BigInteger(text.substring(0, space)));
    }

    private static <T> void asText(
            SimpleModule module, Class<T> type, Function<T, String> write, Function<String, T> read) {
        module.addSerializer(type, new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator json, SerializerProvider provider) throws IOException {
                json.writeString(write.apply(value));
            }
        });
        module.addDeserializer(type, new JsonDeserializer<>() {
            @Override
            public T deserialize(JsonParser json, DeserializationContext context) throws IOException {
                return read.apply(json.getText());
            }
        });
    }
}
