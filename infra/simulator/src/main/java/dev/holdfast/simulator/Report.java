package dev.holdfast.simulator;

import dev.holdfast.simulator.model.CoverageGoal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a simulation came to.
 *
 * @param histories how many were run, which after a failure is fewer than were asked for
 * @param reached in how many histories each goal was reached while the faults were on
 */
public record Report(
        long firstSeed,
        long histories,
        long moves,
        Duration took,
        Map<CoverageGoal, Long> reached,
        Optional<Failure> failure) {
    public boolean passed() {
        return failure.isEmpty();
    }

    /** Several lines for a person, with the verdict last. */
    public String summary() {
        List<String> lines = new ArrayList<>();
        reached.forEach((goal, count) -> lines.add(String.format(
                Locale.ROOT,
                "%,10d  %s",
                count,
                goal.name().toLowerCase(Locale.ROOT).replace('_', ' '))));
        long millis = Math.max(1, took.toMillis());
        lines.add(String.format(
                Locale.ROOT,
                "%,d histories from seed %d, %,d moves, in %,d ms (%,d a second)",
                histories,
                firstSeed,
                moves,
                millis,
                histories * 1000 / millis));
        lines.add(failure.map(Failure::toString).orElse("No promise was broken"));
        return String.join("\n", lines);
    }
}
