package dev.holdfast.core.usecase.journal;

import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** Ids of payments, instructions and attempts. */
public final class Ids {
    private static final int BYTES = 12;

    private Ids() {}

    /** 24 hex digits. */
    public static String next(RandomGenerator random) {
        byte[] bytes = new byte[BYTES];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
