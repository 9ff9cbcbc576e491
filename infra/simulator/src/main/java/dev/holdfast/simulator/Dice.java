package dev.holdfast.simulator;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** All chance in one history. */
final class Dice {
    private final SplittableRandom random;

    Dice(long seed) {
        this.random = new SplittableRandom(seed);
    }

    RandomGenerator split() {
        return random.split();
    }

    boolean percent(int chance) {
        return random.nextInt(100) < chance;
    }

    /** Both ends included. */
    int between(int low, int high) {
        return random.nextInt(low, high + 1);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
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
