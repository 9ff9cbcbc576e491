package dev.holdfast.simulator.memory;

import java.util.function.Supplier;

/** The one wire that all ports share, so that what is on it can be changed at any moment. */
final class Switchboard {
    Wire wire = Wire.PERFECT;

    <T> T read(String call, Supplier<T> read) {
        wire.read(call);
        return read.get();
    }

    <T> T write(String call, Supplier<T> write) {
        return wire.write(call, write);
    }

    void run(String call, Runnable write) {
        wire.write(call, () -> {
            write.run();
            return true;
        });
    }
}
