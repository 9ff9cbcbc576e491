package dev.holdfast.core.memory;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** Every call to a port passes through here, so that the interceptor can be changed at any moment. */
final class PortCalls {
    Interceptor interceptor = Interceptor.PERFECT;
    /** Runs at every call, whichever interceptor is connected. */
    Consumer<String> check = call -> {};

    <T> T read(String call, Supplier<T> read) {
        check.accept(call);
        interceptor.read(call);
        return read.get();
    }

    <T> T write(String call, Supplier<T> write) {
        check.accept(call);
        return interceptor.write(call, write);
    }

    void run(String call, Runnable write) {
        write(call, () -> {
            write.run();
            return true;
        });
    }
}
