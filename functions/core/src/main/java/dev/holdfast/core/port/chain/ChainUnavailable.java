package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.Refusal;

/** No node gave a trustworthy answer. It says nothing about the chain, and its message never holds an RPC URL. */
public final class ChainUnavailable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ChainUnavailable(String network, String reason) {
        super("Cannot read " + network + ": " + reason);
    }

    /** As callers are told of it. */
    public Refusal asRefusal() {
        return Refusal.tryAgain("chain_unavailable", "The blockchain cannot be read right now; try again");
    }
}
