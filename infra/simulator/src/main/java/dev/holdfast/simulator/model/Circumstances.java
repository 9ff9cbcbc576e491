package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What has changed around the service. A call cannot know of what happened while it ran, so a circumstance binds the
 * service only from the next moment at which no call and no write is under way.
 */
public final class Circumstances {
    /** Something that forbids a payout or a checkout. */
    public sealed interface Circumstance {}

    /** The issuer has frozen the holder. */
    public record Frozen(Asset asset, Address holder) implements Circumstance {}

    /** Two admins have recorded that custody has moved from the wallet. */
    public record Lost(Address wallet) implements Circumstance {}

    /** The settings no longer list the token. */
    public record Removed(Asset asset) implements Circumstance {}

    /** The settings give the token's name to another contract. */
    public record Redefined(Asset asset) implements Circumstance {}

    /** The payment has booked money that came out of an escrow wallet. */
    record PaidByOurselves(String paymentId, Asset asset) implements Circumstance {}

    private final Set<Circumstance> present = new LinkedHashSet<>();
    private final Set<Circumstance> binding = new HashSet<>();

    Circumstances() {}

    public void begin(Circumstance circumstance) {
        present.add(circumstance);
    }

    public void end(Circumstance circumstance) {
        present.remove(circumstance);
        binding.remove(circumstance);
    }

    public boolean holds(Circumstance circumstance) {
        return present.contains(circumstance);
    }

    public <T extends Circumstance> List<T> all(Class<T> kind) {
        return present.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    boolean binds(Circumstance circumstance) {
        return binding.contains(circumstance);
    }

    void rest() {
        binding.addAll(present);
    }
}
