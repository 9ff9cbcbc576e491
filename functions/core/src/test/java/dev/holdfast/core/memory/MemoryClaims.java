package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.port.store.TransferClaims;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

final class MemoryClaims implements TransferClaims {
    private final PortCalls port;
    private final Map<TransferId, Claim> claims = new HashMap<>();

    MemoryClaims(PortCalls port) {
        this.port = port;
    }

    @Override
    public Claim claim(TransferId transfer, Claim claim) {
        return port.write("claims.claim", () -> claims.computeIfAbsent(transfer, free -> claim));
    }

    @Override
    public Optional<Claim> find(TransferId transfer) {
        return port.read("claims.find", () -> Optional.ofNullable(claims.get(transfer)));
    }
}
