package dev.holdfast.core.port.store;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/** What each admin has lately sent without a signer or a second admin. A row may vanish two days after its date. */
public interface Allowances {
    /** It replaces what the admin has for the same attempt. */
    void store(String admin, Spending spending);

    List<Spending> of(String admin);

    /** One attempt to send a payout. */
    record Spending(String attempt, String instructionId, BigDecimal usd, Instant at) {}
}
