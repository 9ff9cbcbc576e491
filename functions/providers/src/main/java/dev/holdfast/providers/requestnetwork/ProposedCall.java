package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A transaction that the API wants signed. Nobody should see it before {@link CalldataCheck} has. */
public record ProposedCall(Address to, String data, BigInteger value, Optional<Long> chainId) {
    private static final Pattern QUANTITY = Pattern.compile("0x\\p{XDigit}{1,64}|\\d{1,78}");

    public ProposedCall {
        data = data.toLowerCase(Locale.ROOT);
    }

    static ProposedCall read(Document call) {
        // A number, a hex string, or {"type":"BigNumber","hex":"0x00"}.
        Optional<BigInteger> value = call.find("value", ProposedCall::quantity)
                .or(() -> call.get("value").find("hex", ProposedCall::quantity));
        if (value.isEmpty() && call.has("value")) throw new Unreadable("value is malformed");
        return new ProposedCall(
                call.value("to", Address::new),
                call.text("data"),
                value.orElse(BigInteger.ZERO),
                call.find("chainId", Long::decode));
    }

    /** The approvals and then the payment, whose field has two names. A batch of native coin is left to be refused. */
    static List<ProposedCall> readBatch(Document answer) {
        List<ProposedCall> payments = Stream.of(
                        "batchPaymentTransaction", "ERC20BatchPaymentTransaction", "ETHBatchPaymentTransaction")
                .filter(answer::has)
                .map(field -> read(answer.get(field)))
                .distinct()
                .toList();
        if (payments.isEmpty()) throw new Unreadable("batchPaymentTransaction is missing");
        return Stream.concat(
                        answer.listOrEmpty("ERC20ApprovalTransactions", ProposedCall::read).stream(), payments.stream())
                .toList();
    }

    private static BigInteger quantity(String text) {
        if (!QUANTITY.matcher(text).matches()) throw new IllegalArgumentException("Not a quantity");
        return text.startsWith("0x") ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
    }
}
