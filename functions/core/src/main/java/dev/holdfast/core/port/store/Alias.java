package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Provider;

/** Another name that someone knows a payment or an instruction by. */
public record Alias(String name) {
    public static Alias ofProviderId(Provider provider, String id) {
        return new Alias(provider.id() + ":" + id);
    }

    /** References are unique across chains, so money sent on the wrong one is still recognised. */
    public static Alias ofReference(String reference) {
        return new Alias("reference:" + reference);
    }

    public static Alias ofTask(String taskId) {
        return new Alias("task:" + taskId);
    }

    /** A transaction that a buyer says pays one of their direct payments. */
    public static Alias ofNamedTransaction(String buyerId, TxHash txHash) {
        return new Alias("named:" + txHash + ":" + buyerId);
    }
}
