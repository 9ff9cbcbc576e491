package dev.holdfast.core.port;

import java.time.Duration;

/** Waiting, passed in like time and chance so that a simulation can own all three. */
@FunctionalInterface
public interface Sleeper {
    void sleep(Duration duration);
}
