package dev.holdfast.core.keys;

import dev.holdfast.core.order.Provider;

/** A name that a provider knows a payment or an instruction by. */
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
}
