package dev.holdfast.importer;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.order.Provider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An old record's metadata as the payment will show it. Nothing of the record is dropped. */
final class OldMetadata {
    private static final List<String> PREFIXES = List.of("shkeeper", "requestNetwork");
    private static final Set<String> SHKEEPERS_OWN =
            Set.of("walletAddress", "cryptoName", "balanceFiat", "balanceCrypto");

    private OldMetadata() {}

    /** Each value as JSON text. The record's other fields go under {@code legacy}, as they were. */
    static Map<String, String> of(Document record, String provider, List<String> notes) {
        ObjectNode legacy = record.copy();
        ObjectNode metadata = legacy.path("metadata") instanceof ObjectNode own ? own : Json.object();
        if (legacy.path("metadata").isObject()) legacy.remove("metadata");
        for (String taken : List.of("legacy", "legacyProvider", "providers")) {
            if (metadata.has(taken)) legacy.withObjectProperty("metadata").set(taken, metadata.remove(taken));
        }
        ObjectNode providers = Json.object();
        legacy.at("/metadata/providers").forEachEntry((name, details) -> {
            if (details.isObject()) providers.set(name, details.deepCopy());
        });
        metadata.forEachEntry((key, value) -> {
            if (provider.equals(Provider.SHKEEPER.id()) && SHKEEPERS_OWN.contains(key))
                providers.withObjectProperty("shkeeper").set(key, value);
            for (String prefix : PREFIXES) {
                if (key.startsWith(prefix) && key.length() > prefix.length())
                    providers.withObjectProperty(prefix).set(withoutPrefix(key, prefix), value);
            }
        });
        if (!providers.isEmpty()) metadata.set("providers", providers);
        if (!notes.isEmpty()) notes.forEach(legacy.putArray("importNotes")::add);
        metadata.put("legacyProvider", provider).set("legacy", legacy);

        Map<String, String> entries = new LinkedHashMap<>();
        metadata.forEachEntry((key, value) -> entries.put(key, Json.text(value)));
        return entries;
    }

    private static String withoutPrefix(String key, String prefix) {
        return Character.toLowerCase(key.charAt(prefix.length())) + key.substring(prefix.length() + 1);
    }
}
