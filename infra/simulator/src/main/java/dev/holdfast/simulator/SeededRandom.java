package dev.holdfast.simulator;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** All chance in one history. */
final class SeededRandom {
    private final SplittableRandom generator;

    SeededRandom(long seed) {
        this.generator = new SplittableRandom(seed);
    }

    RandomGenerator split() {
        return generator.split();
    }

    boolean percent(int chance) {
        return generator.nextInt(100) < chance;
    }

    /** Both ends included. */
    int between(int low, int high) {
        return generator.nextInt(low, high + 1);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(generator.nextInt(choices.size()));
    }

    /** Mostly acts on something suitable, so that histories get somewhere; now and then on anything at all. */
    <T> boolean onOneOf(List<T> all, Predicate<T> suitable, Consumer<T> act) {
        return onOneOf(percent(4) ? all : all.stream().filter(suitable).toList(), act);
    }

    /** False if there is nothing to act on. */
    <T> boolean onOneOf(List<T> all, Consumer<T> act) {
        if (all.isEmpty()) return false;
        act.accept(oneOf(all));
        return true;
    }
}
