package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.journal.Stamp;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Who chose a payout's recipient, and how.
 *
 * @param by null, like {@code at}, for a setting
 */
public record RecipientProof(
        Method method, @Nullable String by, @Nullable Instant at) {
    public static final RecipientProof SETTING = new RecipientProof(Method.SETTING, null, null);

    /** How the address became the recipient. */
    public enum Method {
        /** The seller named it, and it signed. */
        SIGNATURE,
        /** Staff named it on a party's behalf. */
        ATTESTATION,
        BUYER,
        /** Whoever held the payment's link named it. */
        LINK,
        SETTING
    }

    public static RecipientProof of(Method method, Stamp stamp) {
        return new RecipientProof(method, stamp.actor().id(), stamp.at());
    }
}
