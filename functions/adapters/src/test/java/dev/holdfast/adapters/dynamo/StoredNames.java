package dev.holdfast.adapters.dynamo;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.seller.SellerFact;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** The Java names that a commit's body spells out, such as {@code Plan.retryOf} and {@code Plan.Kind.FEE}. */
final class StoredNames {
    private static final TypeFactory TYPES = TypeFactory.defaultInstance();

    /** Stored as one value, with no name inside. */
    private static final Set<Class<?>> SCALARS = Set.of(
            String.class,
            Boolean.class,
            Integer.class,
            Long.class,
            BigInteger.class,
            BigDecimal.class,
            Instant.class,
            Address.class,
            TxHash.class,
            OrderId.class,
            Asset.class,
            Money.class);

    private final Set<String> names = new TreeSet<>();
    private final Set<JavaType> visited = new HashSet<>();

    private StoredNames() {}

    /** Every record, record component and enum constant that the type of a body reaches. */
    static Set<String> possible() {
        var walk = new StoredNames();
        walk.declared(bodyOf(OrderFact.class));
        walk.declared(bodyOf(SellerFact.class));
        return walk.names;
    }

    /** Those in one body. It walks the text, since a loaded record shows a default for a component that is absent. */
    static Set<String> in(JsonNode body, Class<?> factType) {
        var walk = new StoredNames();
        walk.written(bodyOf(factType), body);
        return walk.names;
    }

    private void declared(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (isScalar(raw) || !visited.add(type)) return;
        if (type.isContainerType()) {
            if (type.isMapLikeType()) declared(type.getKeyType());
            declared(type.getContentType());
        } else if (raw.isEnum()) {
            for (Object constant : raw.getEnumConstants()) names.add(nameOf(raw) + "." + ((Enum<?>) constant).name());
        } else if (raw.isSealed()) {
            StoredJson.recordsOf(raw).forEach(kind -> declared(TYPES.constructType(kind)));
        } else if (raw.isRecord()) {
            names.add(nameOf(raw));
            for (RecordComponent component : raw.getRecordComponents()) {
                names.add(nameOf(raw) + "." + component.getName());
                declared(typeOf(component, type));
            }
        } else {
            throw new AssertionError("A body can hold a " + type + ", whose stored names are not known here");
        }
    }

    private void written(JavaType type, JsonNode json) {
        Class<?> raw = type.getRawClass();
        if (isScalar(raw)) return;
        if (type.isContainerType()) {
            json.fieldNames().forEachRemaining(key -> written(type.getKeyType(), TextNode.valueOf(key)));
            json.forEach(element -> written(type.getContentType(), element));
        } else if (raw.isEnum()) {
            names.add(nameOf(raw) + "." + json.asText());
        } else if (raw.isSealed()) {
            StoredJson.recordsOf(raw).stream()
                    .filter(kind ->
                            kind.getSimpleName().equals(json.path("fact").asText()))
                    .forEach(kind -> written(TYPES.constructType(kind), json));
        } else {
            names.add(nameOf(raw));
            for (RecordComponent component : raw.getRecordComponents()) {
                if (!json.hasNonNull(component.getName())) continue;
                names.add(nameOf(raw) + "." + component.getName());
                written(typeOf(component, type), json.get(component.getName()));
            }
        }
    }

    private static JavaType bodyOf(Class<?> factType) {
        return StoredJson.generic(JournalItems.Body.class, factType);
    }

    private static JavaType typeOf(RecordComponent component, JavaType owner) {
        return TYPES.resolveMemberType(component.getGenericType(), owner.getBindings());
    }

    private static boolean isScalar(Class<?> type) {
        return type.isPrimitive() || SCALARS.contains(type);
    }

    private static String nameOf(Class<?> type) {
        return type.getCanonicalName().substring(type.getPackageName().length() + 1);
    }
}
