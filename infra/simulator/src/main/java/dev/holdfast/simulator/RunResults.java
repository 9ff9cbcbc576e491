package dev.holdfast.simulator;

import dev.holdfast.simulator.model.CoverageGoal;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Deals out seeds in order and adds up what became of them. Thread-safe. */
final class RunResults {
    private final long firstSeed;
    private final long wanted;
    private final long startedAtNanos = System.nanoTime();
    private final Map<CoverageGoal, Long> reached = new EnumMap<>(CoverageGoal.class);
    private long dealt;
    private long done;
    private long moves;
    private @Nullable Failure failure;

    RunResults(long firstSeed, long wanted) {
        this.firstSeed = firstSeed;
        this.wanted = wanted;
        for (CoverageGoal goal : CoverageGoal.values()) reached.put(goal, 0L);
    }

    synchronized OptionalLong next() {
        return failure == null && dealt < wanted ? OptionalLong.of(firstSeed + dealt++) : OptionalLong.empty();
    }

    /** Returns how many are done. */
    synchronized long add(Run.Result result) {
        moves += result.moves();
        result.reached().forEach(goal -> reached.merge(goal, 1L, Long::sum));
        Failure found = result.failure();
        if (found != null && (failure == null || found.seed() < failure.seed())) failure = found;
        return ++done;
    }

    synchronized Report report() {
        return new Report(
                firstSeed,
                done,
                moves,
                Duration.ofNanos(System.nanoTime() - startedAtNanos),
                Collections.unmodifiableMap(new EnumMap<>(reached)),
                Optional.ofNullable(failure));
    }
}
