package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Stamp;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where a buyer's refunds go: an address for the payment's own network, and any for single other networks. */
public record RefundAddressBook(@Nullable Stated usual, Map<String, Stated> byNetwork) {
    static final RefundAddressBook EMPTY = new RefundAddressBook(null, Map.of());

    /** An address, and who named it. */
    public record Stated(Address address, RecipientProof proof) {
        public static Stated by(Party party, Address address, Stamp stamp) {
            RecipientProof.Method method = switch (party) {
                case BUYER -> RecipientProof.Method.BUYER;
                case LINK -> RecipientProof.Method.LINK;
                case SELLER, STAFF -> RecipientProof.Method.ATTESTATION;
            };
            return new Stated(address, RecipientProof.of(method, stamp));
        }

        boolean isBuyers() {
            return proof.method() == RecipientProof.Method.BUYER;
        }
    }

    public Optional<Stated> on(String network) {
        return Optional.ofNullable(byNetwork.getOrDefault(network, usual));
    }

    /** A buyer who states their usual address also takes back whatever a leaked link has named. */
    public RefundAddressBook with(@Nullable String network, Stated stated) {
        Map<String, Stated> others = new TreeMap<>(byNetwork);
        if (network != null) others.put(network, stated);
        else if (stated.isBuyers()) others.values().removeIf(other -> !other.isBuyers());
        return new RefundAddressBook(network == null ? stated : usual, Collections.unmodifiableMap(others));
    }

    public boolean namesTheSameAs(RefundAddressBook other) {
        return addresses().equals(other.addresses());
    }

    private Map<String, Address> addresses() {
        Map<String, Address> all = new HashMap<>();
        if (usual != null) all.put("", usual.address());
        byNetwork.forEach((network, stated) -> all.put(network, stated.address()));
        return all;
    }
}
