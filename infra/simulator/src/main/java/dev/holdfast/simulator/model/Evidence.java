package dev.holdfast.simulator.model;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.memory.Blockchain;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Holds the service to the chain: each booked transfer is real and final, and is booked once. */
final class Evidence {
    private final Blockchain chain;
    private final Map<TransferId, String> owners = new HashMap<>();

    Evidence(Blockchain chain) {
        this.chain = chain;
    }

    /** Returns the transfer's receipt, as the chain has it. */
    Receipt take(Transfer transfer, String owner) {
        Receipt receipt = chain.receipt(transfer.id().txHash())
                .filter(real ->
                        real.transfers().contains(transfer) && real.block().number() <= chain.finalized())
                .orElseThrow(() -> new Violation(Violation.Kind.UNPROVEN, transfer + " is not final on the chain"));
        String earlier = owners.put(transfer.id(), owner);
        if (earlier != null) {
            throw new Violation(
                    Violation.Kind.COUNTED_TWICE,
                    "%s is booked for %s and again for %s".formatted(transfer.id(), earlier, owner));
        }
        return receipt;
    }

    /** The final transfers that no fact names. Dust is booked as a sum, so it stays among them. */
    Stream<Transfer> untaken() {
        return chain.transfers(0, chain.finalized()).stream().filter(transfer -> !owners.containsKey(transfer.id()));
    }
}
