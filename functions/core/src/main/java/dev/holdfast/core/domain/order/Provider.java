package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.ledger.Custody;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The rail that a payment arrives on. Rules ask how it works, never which one it is. */
public enum Provider {
    SCANNER("amn.scanner", "Holdfast", Custody.ESCROW_WALLET, Matching.ADDRESS),
    REQUEST_NETWORK("request.network", "Request Network", Custody.ESCROW_WALLET, Matching.REFERENCE),
    SHKEEPER("shkeeper", "SHKeeper", Custody.SHKEEPER, Matching.ADDRESS),
    /** No rail: a record, or a transfer straight to the escrow wallet. */
    MANUAL("manual", "Holdfast", Custody.ESCROW_WALLET, Matching.SIGNATURE);

    /** What ties a transfer to its payment. */
    enum Matching {
        /** It reaches an address that no other payment has. */
        ADDRESS,
        /** It passes through the provider's contract, whose event names the payment's reference. */
        REFERENCE,
        /** Its sender signs for the payment. */
        SIGNATURE
    }

    private final String id;
    private final String displayName;
    private final Custody custody;
    private final Matching matching;

    Provider(String id, String displayName, Custody custody, Matching matching) {
        this.id = id;
        this.displayName = displayName;
        this.custody = custody;
        this.matching = matching;
    }

    public String id() {
        return id;
    }

    public String displayName() {
        return displayName;
    }

    public Custody custody() {
        return custody;
    }

    /** Whether it keeps the money in a wallet of its own. */
    public boolean isCustodian() {
        return custody != Custody.ESCROW_WALLET;
    }

    Matching matching() {
        return matching;
    }

    public static Stream<Provider> custodians() {
        return Stream.of(values()).filter(Provider::isCustodian);
    }

    /** In any letter case, and under the older spellings. */
    public static Optional<Provider> named(String name) {
        String id = name.toLowerCase(Locale.ROOT).replace('_', '.').replace('-', '.');
        if (id.equals("other")) return Optional.of(MANUAL);
        return Stream.of(values()).filter(provider -> provider.id.equals(id)).findFirst();
    }
}
