package dev.holdfast.simulator;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Runs many histories. History {@code i} has the seed {@code firstSeed + i}, and depends on nothing else. */
public final class Simulation {
    private Simulation() {}

    /** Uses every core, and stops early at the failure with the lowest seed. */
    public static Report run(long firstSeed, long histories) {
        return run(firstSeed, histories, done -> {});
    }

    /** As {@link #run(long, long)}; {@code progress} hears the count after each history, on any thread. */
    public static Report run(long firstSeed, long histories, LongConsumer progress) {
        if (histories < 1) throw new IllegalArgumentException("histories must be at least 1, not " + histories);
        RunResults tally = new RunResults(firstSeed, histories);
        Runnable work = () -> {
            for (OptionalLong seed = tally.next(); seed.isPresent(); seed = tally.next()) {
                progress.accept(tally.add(new Run(seed.getAsLong(), line -> {}).play()));
            }
        };
        int cores = Runtime.getRuntime().availableProcessors();
        ExecutorService workers = Executors.newFixedThreadPool(cores);
        try {
            CompletableFuture.allOf(Stream.generate(() -> CompletableFuture.runAsync(work, workers))
                            .limit(cores)
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            workers.shutdown();
        }
        return tally.report();
    }

    /** Runs one history, and tells {@code trace} of every move, fault and commit in it. */
    public static Report replay(long seed, Consumer<String> trace) {
        RunResults tally = new RunResults(seed, 1);
        tally.add(new Run(seed, line -> trace.accept(line.get())).play());
        return tally.report();
    }
}
