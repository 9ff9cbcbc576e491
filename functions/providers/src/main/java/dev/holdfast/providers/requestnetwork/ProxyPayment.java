package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The proxy's TransferWithReferenceAndFee event. Anyone can make the real proxy emit any reference, with any token,
 * recipient or amount, so compare all of them and find the token's own Transfer log before believing it.
 *
 * @param feeUnits what was paid to {@code feeAddress}; the event's own figure counts for nothing if that is zero
 */
public record ProxyPayment(
        String referenceTopic,
        Address token,
        Address recipient,
        BigInteger units,
        BigInteger feeUnits,
        Address feeAddress) {
    public static final String TOPIC = "0x9f16cbcc523c67a60c450e5ffe4f3b7b6dbe772e7abcadb2686ce029a9a0a2b6";

    /** Empty for any other event, and for a look-alike from any contract but this chain's proxy. */
    public static Optional<ProxyPayment> decode(RequestChain chain, Address emitter, List<String> topics, String data) {
        if (!emitter.equals(chain.proxy())
                || topics.size() != 2
                || !topics.get(0).equalsIgnoreCase(TOPIC)) return Optional.empty();
        try {
            var in = new AbiReader(data.toLowerCase(Locale.ROOT).replaceFirst("^0x", ""));
            Address token = in.address();
            Address recipient = in.address();
            BigInteger units = in.number();
            BigInteger fee = in.number();
            Address feeAddress = in.address();
            in.end();
            BigInteger paidFee = feeAddress.equals(Address.ZERO) ? BigInteger.ZERO : fee;
            return Optional.of(new ProxyPayment(
                    topics.get(1).toLowerCase(Locale.ROOT), token, recipient, units, paidFee, feeAddress));
        } catch (Unreadable wrongShape) {
            return Optional.empty();
        }
    }

    /** Whether it moves some of this token to this payee under this reference. */
    public boolean pays(PaymentReference reference, Token expectedToken, Address payee) {
        return referenceTopic.equals(reference.topic())
                && token.equals(expectedToken.address())
                && recipient.equals(payee)
                && units.signum() > 0;
    }
}
