package dev.holdfast.bench.speed;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Runs the benchmarks. Every key that ends in a unit is a raw figure behind one of the ratios. */
public final class Bench {
    /** The most that each of these figures should be. */
    public static final Map<String, BigDecimal> TARGETS = Map.of(
            "coldStartRatio", new BigDecimal("1.3"),
            "primedFirstRequestRatio", new BigDecimal("5"),
            "commandRatio", new BigDecimal("1.5"),
            "intentDynamoCalls", new BigDecimal("6"),
            "pollerRpcCalls", new BigDecimal("30"),
            "pollerTimeRatio", new BigDecimal("10"),
            "socketP95Millis", new BigDecimal("5000"),
            "growthRatio", new BigDecimal("1.2"),
            "usdPer1000Escrows", new BigDecimal("0.15"),
            "largestJarMb", new BigDecimal("20"));

    /** The parts can be run alone. */
    public enum Part {
        START,
        COMMAND,
        COST,
        POLLER,
        LATENCY,
        GROWTH
    }

    private Bench() {}

    /** {@code scale} is the smaller of the two sizes that growth and the poller are measured at; the other is ten times it. */
    public static Figures run(Set<Part> parts, int scale, Consumer<String> progress) throws IOException {
        Figures figures = new Figures();
        for (Part part : new TreeSet<>(parts)) {
            progress.accept("Measuring " + part.name().toLowerCase(Locale.ROOT));
            switch (part) {
                case START -> StartBench.measure(figures);
                case COMMAND -> CommandBench.measure(figures);
                case COST -> CostBench.measure(figures);
                case POLLER -> PollerBench.measure(figures, scale);
                case LATENCY -> LatencyBench.measure(figures);
                case GROWTH -> GrowthBench.measure(figures, scale, progress);
            }
        }
        return figures;
    }
}
