package dev.holdfast.api;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value made on first use. A failure is not remembered, so the next use tries again. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> maker;
    private volatile @Nullable T value;

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    @Override
    public T get() {
        T made = value;
        if (made != null) return made;
        synchronized (this) {
            made = value;
            if (made == null) {
                made = maker.get();
                value = made;
            }
            return made;
        }
    }
}
