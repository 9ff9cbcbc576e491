package dev.holdfast.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.web3j.crypto.Hash;

/** The file that Safe's Transaction Builder imports. */
public final class SafeBatchFile {
    private SafeBatchFile() {}

    /** All of {@code transactions} must come from one Safe on one chain. */
    public static ObjectNode of(String name, Instant createdAt, List<UnsignedTransaction> transactions) {
        if (transactions.isEmpty()) throw new IllegalArgumentException("A Safe batch needs a transaction");
        UnsignedTransaction first = transactions.get(0);

        ObjectNode file = JsonNodeFactory.instance
                .objectNode()
                .put("version", "1.0")
                .put("chainId", Long.toString(first.chainId()))
                .put("createdAt", createdAt.toEpochMilli());
        ObjectNode meta = file.putObject("meta")
                .put("name", name)
                .put("createdFromSafeAddress", Addresses.checksummed(first.from()));
        ArrayNode calls = file.putArray("transactions");
        for (UnsignedTransaction transaction : transactions) {
            if (transaction.chainId() != first.chainId() || !transaction.from().equals(first.from()))
                throw new IllegalArgumentException("A Safe batch is for one wallet on one chain");
            calls.addObject()
                    .put("to", Addresses.checksummed(transaction.to()))
                    .put("value", transaction.value().toString())
                    .put("data", transaction.data());
        }
        meta.put("checksum", checksum(file));
        return file;
    }

    /** The name is left out so that a batch can be renamed. */
    static String checksum(ObjectNode file) {
        ObjectNode covered = file.deepCopy();
        covered.withObjectProperty("meta").putNull("name").remove("checksum");
        return Hash.sha3String(serialise(covered));
    }

    /** Safe's own notation, which is not JSON: an object is its sorted keys, then each value and a comma. */
    private static String serialise(JsonNode node) {
        if (node.isArray())
            return node.valueStream().map(SafeBatchFile::serialise).collect(Collectors.joining(",", "[", "]"));
        if (!node.isObject()) return node.toString();
        ArrayNode keys = JsonNodeFactory.instance.arrayNode();
        var values = new StringBuilder();
        node.propertyStream().sorted(Map.Entry.comparingByKey()).forEach(property -> {
            keys.add(property.getKey());
            values.append(serialise(property.getValue())).append(',');
        });
        return "{" + keys + values + "}";
    }
}
