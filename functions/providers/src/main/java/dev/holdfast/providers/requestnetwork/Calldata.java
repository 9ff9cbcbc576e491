package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigInteger;
import java.util.List;

/** The only calls that paying through Request Network needs. */
sealed interface Calldata {
    String APPROVE = "0x095ea7b3";
    String TRANSFER_WITH_REFERENCE = "0xc219a14d";
    String BATCH_PAYMENTS = "0x92cddb91";

    record Approval(Address spender, BigInteger units) implements Calldata {
        String encoded() {
            return APPROVE + "0".repeat(24) + spender.value().substring(2) + "%064x".formatted(units);
        }
    }

    record Payment(boolean batch, List<Leg> legs, Address feeAddress) implements Calldata {}

    record Leg(Address token, Address recipient, BigInteger units, PaymentReference reference, BigInteger feeUnits) {}

    /** Throws {@link Unreadable} for any other function, and for any unusual encoding of these. */
    static Calldata decode(String data) {
        if (data.length() < APPROVE.length()) throw new Unreadable("the call has no selector");
        var in = new AbiReader(data.substring(APPROVE.length()));
        Calldata call = switch (data.substring(0, APPROVE.length())) {
            case APPROVE -> new Approval(in.address(), in.number());
            case TRANSFER_WITH_REFERENCE -> single(in);
            case BATCH_PAYMENTS -> batch(in);
            default -> throw new Unreadable("the function is neither an approval nor a payment");
        };
        in.end();
        return call;
    }

    private static Payment single(AbiReader in) {
        Address token = in.address();
        Address recipient = in.address();
        BigInteger units = in.number();
        BigInteger referenceAt = in.number();
        BigInteger fee = in.number();
        Address feeAddress = in.address();
        in.arriveAt(0, referenceAt);
        return new Payment(false, List.of(new Leg(token, recipient, units, in.reference(), fee)), feeAddress);
    }

    private static Payment batch(AbiReader in) {
        BigInteger groupsAt = in.number();
        BigInteger pathsAt = in.number();
        Address feeAddress = in.address();
        in.arriveAt(0, groupsAt);
        List<Leg> legs = in.dynamicElements(() -> group(in)).stream()
                .flatMap(List::stream)
                .toList();
        in.arriveAt(0, pathsAt);
        // Price paths can only lower the contract's own fee.
        in.dynamicElements(() -> in.fixedElements(in::address));
        return new Payment(true, legs, feeAddress);
    }

    private static List<Leg> group(AbiReader in) {
        int base = in.position();
        BigInteger kind = in.number();
        if (!kind.equals(BigInteger.ONE) && !kind.equals(BigInteger.TWO))
            throw new Unreadable("a group converts currency or pays native coin");
        in.arriveAt(base, in.number());
        return in.dynamicElements(() -> leg(in));
    }

    private static Leg leg(AbiReader in) {
        int base = in.position();
        Address recipient = in.address();
        BigInteger units = in.number();
        BigInteger pathAt = in.number();
        BigInteger referenceAt = in.number();
        BigInteger fee = in.number();
        // The most to spend and the oldest rate, which only a conversion reads.
        in.number();
        in.number();
        in.arriveAt(base, pathAt);
        List<Address> path = in.fixedElements(in::address);
        if (path.size() != 1) throw new Unreadable("a payment's path is not a single token");
        in.arriveAt(base, referenceAt);
        return new Leg(path.get(0), recipient, units, in.reference(), fee);
    }
}
