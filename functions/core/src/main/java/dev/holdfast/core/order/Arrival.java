package dev.holdfast.core.order;

import dev.holdfast.core.chain.Transfer;
import java.time.Instant;

/** A final transfer to a payment, with the evidence on which it was booked. */
public record Arrival(Transfer transfer, String blockHash, Instant minedAt, long confirmations, Safety safety) {}
