package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Network;

/** A network, and the most that one {@code eth_getLogs} may ask of its nodes. */
record ChainDefinition(Network network, int maxBlockRange, int maxRecipientsPerFilter) {
    ChainDefinition of(Network other) {
        return new ChainDefinition(other, maxBlockRange, maxRecipientsPerFilter);
    }
}
