package dev.holdfast.core.port.chain;

/** No node gave a trustworthy answer. It says nothing about the chain, and its message never holds an RPC URL. */
public final class ChainUnavailable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ChainUnavailable(String network, String reason) {
        super("Cannot read " + network + ": " + reason);
    }
}
