package dev.holdfast.core.domain.seller;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.journal.State;
import dev.holdfast.core.domain.order.RecipientProof;
import dev.holdfast.core.domain.seller.SellerFact.DestinationSet;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One seller's payout addresses. */
public final class Seller implements State<SellerFact> {
    /** Long enough for a seller to notice that someone with their login has redirected their money. */
    private static final Duration CHANGE_DELAY = Duration.ofHours(24);

    private static final int MAX_CHANGES = 200;
    private static final String JOURNAL_PREFIX = "seller/";

    private final String id;
    private final Map<String, List<DestinationSet>> byNetwork = new TreeMap<>();
    private final Map<String, Integer> changes = new HashMap<>();
    private final Map<DestinationSet, Stamp> stamps = new LinkedHashMap<>();

    public Seller(String id) {
        this.id = id;
    }

    public static boolean isJournal(String journal) {
        return journal.startsWith(JOURNAL_PREFIX);
    }

    public static Seller ofJournal(String journal) {
        return new Seller(journal.substring(JOURNAL_PREFIX.length()));
    }

    public String id() {
        return id;
    }

    public String journal() {
        return JOURNAL_PREFIX + id;
    }

    @Override
    public void apply(Decision<SellerFact> decision, Stamp stamp) {
        for (SellerFact fact : decision.facts()) {
            if (fact instanceof DestinationSet set) {
                List<DestinationSet> destinations =
                        byNetwork.computeIfAbsent(set.network(), network -> new ArrayList<>());
                // Signing for an attested address changes nothing, so the same signature must still verify.
                if (!isLatest(set.network(), set.address())) changes.merge(set.network(), 1, Integer::sum);
                destinations.removeIf(waiting -> waiting.effectiveAt().isAfter(stamp.at()));
                destinations.add(set);
                stamps.put(set, stamp);
            }
        }
    }

    public Set<String> networks() {
        return Collections.unmodifiableSet(byNetwork.keySet());
    }

    /** Where a release made at {@code now} goes. */
    public Optional<DestinationSet> active(String network, Instant now) {
        return destinations(network)
                .filter(set -> !set.effectiveAt().isAfter(now))
                .reduce((older, newer) -> newer);
    }

    /** The last one that was set, which may still be waiting. */
    public Optional<DestinationSet> latest(String network) {
        return destinations(network).reduce((older, newer) -> newer);
    }

    public boolean isChanging(String network, Instant now) {
        return !latest(network).equals(active(network, now));
    }

    public RecipientProof proofOf(DestinationSet set) {
        return RecipientProof.of(
                set.signature() == null ? RecipientProof.Method.ATTESTATION : RecipientProof.Method.SIGNATURE,
                requireNonNull(stamps.get(set)));
    }

    /** Every admin who has attested the address since the seller last signed for it, so that attesting again hides nobody. */
    public Set<String> attestersOf(Address address) {
        Set<String> attesters = new HashSet<>();
        stamps.forEach((set, stamp) -> {
            if (!set.address().equals(address)) return;
            if (set.signature() == null) attesters.add(stamp.actor().id());
            else attesters.clear();
        });
        return attesters;
    }

    /**
     * What {@code address} signs to become the destination. The serial number keeps an old signature from bringing an
     * old address back, and stays put while the address is the latest, so that a repeated request still verifies.
     */
    public String challenge(Network network, Address address) {
        int serial = changes.getOrDefault(network.name(), 0) + (isLatest(network.name(), address) ? 0 : 1);
        return String.join(
                "\n",
                "Send my marketplace payouts to this address.",
                "",
                "Seller: " + id,
                "Address: " + address,
                "Network: " + network.name() + " (" + network.chainId() + ")",
                "Escrow wallet: " + network.escrowWallet(),
                "Serial: " + serial);
    }

    /** A first address counts at once. So does the active one, which is how a seller calls off a change. */
    public Decision<SellerFact> set(
            String network, Address address, @Nullable String signature, @Nullable String reason, Instant now) {
        if (isLatest(network, address)) {
            DestinationSet latest = latest(network).orElseThrow();
            return latest.signature() == null && signature != null
                    ? Decision.of(new DestinationSet(network, address, latest.effectiveAt(), signature, null))
                    : Decision.nothing();
        }
        boolean replaces = active(network, now)
                .filter(set -> !set.address().equals(address))
                .isPresent();
        if (replaces && signature != null && changes.getOrDefault(network, 0) >= MAX_CHANGES) {
            throw Refusal.conflict(
                    "too_many_changes",
                    "This payout address was changed too often; ask an admin to attest the new one");
        }
        return Decision.of(
                new DestinationSet(network, address, replaces ? now.plus(CHANGE_DELAY) : now, signature, reason));
    }

    private boolean isLatest(String network, Address address) {
        return latest(network).filter(set -> set.address().equals(address)).isPresent();
    }

    private Stream<DestinationSet> destinations(String network) {
        return byNetwork.getOrDefault(network, List.of()).stream();
    }
}
