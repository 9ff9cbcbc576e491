package dev.holdfast.providers.shkeeper;

/**
 * SHKeeper's opinion of an invoice. {@code PAID} begins at 95 % of the price before its fee, in any coin, so it never
 * shows that a buyer paid in full. Current servers send only the first four.
 */
public enum InvoiceStatus {
    UNPAID,
    PARTIAL,
    PAID,
    OVERPAID,
    PENDING,
    EXPIRED,
    CANCELLED,
    REFUNDED,
    UNKNOWN
}
