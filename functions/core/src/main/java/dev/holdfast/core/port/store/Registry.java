package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;

/** Keeps the {@link Register}. Nothing is ever taken out of it. */
public interface Registry {
    Register read();

    /** Stores {@code asset} unless its name is taken, and returns whatever the name stands for now. */
    KnownAsset add(KnownAsset asset);

    void add(KnownWallet wallet);

    /** It replaces an earlier move of the same wallet, unless that one is agreed. */
    void store(CustodyMove move);
}
