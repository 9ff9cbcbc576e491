package dev.holdfast.e2e;

import java.util.stream.Stream;

/** Cases of one test, of which only the first runs without {@code -Pfull}. */
final class Variants {
    private Variants() {}

    static <T> Stream<T> firstUnlessFull(Stream<T> cases) {
        return Boolean.getBoolean("holdfast.full") ? cases : cases.limit(1);
    }
}
