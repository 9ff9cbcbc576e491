package dev.holdfast.e2e;

import java.util.stream.Stream;

/** Cases of one test, of which only the first runs without {@code -Pfull}. */
final class Variants {
    static final boolean FULL = Boolean.getBoolean("holdfast.full");

    private Variants() {}

    static <T> Stream<T> firstUnlessFull(Stream<T> cases) {
        return FULL ? cases : cases.limit(1);
    }
}
