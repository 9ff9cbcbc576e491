package dev.holdfast.core.journal;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Time, chance and waiting, passed in so that a simulation can own all three. */
public record Surroundings(InstantSource clock, RandomGenerator random, Consumer<Duration> sleeper) {
    private static final int ID_BYTES = 12;

    /** To the millisecond, which is what the journal stores. */
    public Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }

    /** 24 hex digits. */
    public String newId() {
        byte[] bytes = new byte[ID_BYTES];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    public void pause(Duration duration) {
        sleeper.accept(duration);
    }

    void pauseUpTo(Duration longest) {
        pause(Duration.ofMillis(random.nextLong(longest.toMillis() + 1)));
    }
}
