package dev.holdfast.core.memory;

import java.util.function.Supplier;

/** What lies between the service and its ports. Every call passes through, so this is where faults and races go. */
public interface Interceptor {
    Interceptor PERFECT = new Interceptor() {};

    /** Comes before a read of storage or of a chain. */
    default void read(String call) {}

    /** Makes a write to storage. */
    default <T> T write(String call, Supplier<T> write) {
        return write.get();
    }
}
