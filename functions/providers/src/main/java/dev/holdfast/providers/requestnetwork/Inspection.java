package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.evm.UnsignedTransaction;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Expected;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Item;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Passed;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Reason;
import dev.holdfast.providers.requestnetwork.CalldataCheck.Refused;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The checks behind {@link CalldataCheck}, in the order in which they are made. */
final class Inspection {
    private static final int UNLIMITED_BITS = 255;

    private final Expected expected;
    private final Token token;
    private final Asset asset;
    private final RequestChain chain;

    Inspection(Expected expected) {
        this.expected = expected;
        this.token = expected.token();
        this.asset = token.asset();
        this.chain = RequestChain.named(asset.network()).orElseThrow();
    }

    CalldataCheck of(List<ProposedCall> calls) {
        for (ProposedCall call : calls) {
            if (call.chainId().orElse(chain.chainId()) != chain.chainId())
                return new Refused(Reason.WRONG_CHAIN, "a call is not for chain " + chain.chainId());
            if (call.value().signum() != 0) return new Refused(Reason.SENDS_NATIVE_COIN, "a call has a value");
        }
        if (calls.isEmpty()) return new Refused(Reason.NOT_ONE_PAYMENT, "there are no calls");
        ProposedCall last = calls.get(calls.size() - 1);
        if (!(Calldata.decode(last.data()) instanceof Calldata.Payment payment))
            return new Refused(Reason.NOT_ONE_PAYMENT, "the last call is not a payment");
        Address contract = payment.batch() ? chain.batch() : chain.proxy();
        if (!last.to().equals(contract)) return differs(Reason.WRONG_TARGET, "the contract", last.to(), contract);

        Optional<Refused> badLeg = checkLegs(payment.legs());
        if (badLeg.isPresent()) return badLeg.get();
        Map<PaymentReference, Money> fees = payment.legs().stream()
                .collect(Collectors.toUnmodifiableMap(Calldata.Leg::reference, leg -> asset.units(leg.feeUnits())));
        Money fee = asset.sum(fees.values().stream());
        if (fee.exceeds(expected.maxFee()))
            return new Refused(Reason.FEE_TOO_HIGH, "the fee is " + fee + ", above " + expected.maxFee());
        // The proxy would report such a fee without paying it, and the batch contract would keep it.
        if (fee.isPositive() && payment.feeAddress().equals(Address.ZERO))
            return new Refused(Reason.FEE_WITHOUT_ADDRESS, "a fee of " + fee + " goes to the zero address");

        Money amounts = asset.sum(expected.items().stream().map(Item::amount));
        for (ProposedCall call : calls.subList(0, calls.size() - 1)) {
            Optional<Refused> badApproval = checkApproval(call, contract, amounts);
            if (badApproval.isPresent()) return badApproval.get();
        }
        return new Passed(transactions(last, amounts.plus(fee)), fee, fees, payment.feeAddress());
    }

    private Optional<Refused> checkLegs(List<Calldata.Leg> legs) {
        var unpaid = new HashMap<PaymentReference, Item>();
        expected.items().forEach(item -> unpaid.put(item.reference(), item));
        for (Calldata.Leg leg : legs) {
            Item item = unpaid.remove(leg.reference());
            if (item == null)
                return Optional.of(
                        new Refused(Reason.WRONG_REFERENCE, leg.reference() + " is not expected, or is paid twice"));
            if (!leg.token().equals(token.address()))
                return Optional.of(differs(Reason.WRONG_TOKEN, "the token", leg.token(), token.address()));
            if (!leg.recipient().equals(item.recipient()))
                return Optional.of(differs(Reason.WRONG_RECIPIENT, "the recipient", leg.recipient(), item.recipient()));
            if (!leg.units().equals(item.amount().units()))
                return Optional.of(differs(Reason.WRONG_AMOUNT, "the amount", asset.units(leg.units()), item.amount()));
        }
        return unpaid.keySet().stream()
                .findFirst()
                .map(reference -> new Refused(Reason.WRONG_REFERENCE, reference + " is left out"));
    }

    /** The API's approvals are never signed, but a strange one is reason to distrust the rest. */
    private Optional<Refused> checkApproval(ProposedCall call, Address contract, Money amounts) {
        if (!(Calldata.decode(call.data()) instanceof Calldata.Approval approval))
            return Optional.of(new Refused(Reason.NOT_ONE_PAYMENT, "there is more than one payment"));
        if (!call.to().equals(token.address()))
            return Optional.of(differs(Reason.WRONG_TOKEN, "the approved token", call.to(), token.address()));
        if (!approval.spender().equals(contract))
            return Optional.of(differs(Reason.WRONG_SPENDER, "the spender", approval.spender(), contract));
        Money size = asset.units(approval.units());
        boolean fitting =
                size.covers(amounts) && amounts.plus(expected.maxFee()).covers(size);
        if (size.isZero() || fitting || approval.units().bitLength() >= UNLIMITED_BITS) return Optional.empty();
        return Optional.of(new Refused(Reason.WRONG_APPROVAL_SIZE, size + " is approved to pay " + amounts));
    }

    /** Approves even where the API saw no need, since the allowance may have changed by the time of signing. */
    private List<UnsignedTransaction> transactions(ProposedCall payment, Money total) {
        var transactions = new ArrayList<UnsignedTransaction>();
        if (token.resetsApproval()) transactions.add(approve(payment.to(), asset.zero()));
        transactions.add(approve(payment.to(), total));
        transactions.add(call(payment.to(), payment.data()));
        return List.copyOf(transactions);
    }

    private UnsignedTransaction approve(Address spender, Money amount) {
        return call(token.address(), new Calldata.Approval(spender, amount.units()).encoded());
    }

    private UnsignedTransaction call(Address to, String data) {
        return new UnsignedTransaction(chain.chainId(), expected.payer(), to, data, BigInteger.ZERO);
    }

    private static Refused differs(Reason reason, String what, Object found, Object wanted) {
        return new Refused(reason, what + " is " + found + ", not " + wanted);
    }
}
