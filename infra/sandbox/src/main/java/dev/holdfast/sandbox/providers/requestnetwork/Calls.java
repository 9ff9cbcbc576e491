package dev.holdfast.sandbox.providers.requestnetwork;

import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.Switches;
import dev.holdfast.sandbox.providers.requestnetwork.RequestStore.Entry;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.RequestContracts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The transactions that pay requests, with the protocol's fee on top. */
record Calls(SimulatorContext context, Switches switches) {
    static final String FEE_ADDRESS = Abi.address(Abi.topic("Request Network's fees"));
    static final String HONEST = "honest";
    static final String FEE_BPS = "feeBps";

    private static final String THIEF = Abi.address(Abi.topic("A thief"));
    private static final BigDecimal FEE_CAP = BigDecimal.valueOf(25);
    private static final BigInteger UNLIMITED = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
    private static final String SINGLE =
            "transferFromWithReferenceAndFee(address,address,uint256,bytes,uint256,address)";
    private static final String BATCH =
            "batchPayments((uint256,(address,uint256,address[],bytes,uint256,uint256,uint256)[])[],address[][],address)";
    private static final int SEVERAL_TOKENS = 2;

    record Transaction(String to, String data, int wei) {}

    /** Approvals, of which there may be none, and the payment. */
    record Plan(List<Transaction> approvals, Transaction payment) {
        List<Transaction> inOrder() {
            return Stream.concat(approvals.stream(), Stream.of(payment)).toList();
        }
    }

    private record Leg(
            Currency currency, String token, String payee, BigInteger units, String reference, BigInteger fee) {}

    Calls {
        switches.number(FEE_BPS, 5);
    }

    BigInteger fee(Currency currency, BigInteger units) {
        return units.multiply(BigInteger.valueOf(switches.count(FEE_BPS)))
                .divide(BigInteger.valueOf(10_000))
                .min(currency.units(FEE_CAP));
    }

    /** The payer is empty text if not known. */
    Plan single(Entry entry, BigInteger units, String payer, String lie) {
        Leg leg = leg(entry, units, lie);
        String data = Abi.call(
                SINGLE, leg.token(), leg.payee(), leg.units(), Abi.bytes(leg.reference()), leg.fee(), FEE_ADDRESS);
        return plan(List.of(leg), RequestContracts.proxy(entry.currency().preset()), data, payer, lie);
    }

    /** Only the last item is tampered with, so that a check of the first alone would miss it. */
    Plan batch(List<Entry> entries, String payer, String lie) {
        List<Leg> legs = IntStream.range(0, entries.size())
                .mapToObj(i -> leg(entries.get(i), entries.get(i).units(), i == entries.size() - 1 ? lie : HONEST))
                .toList();
        List<Abi.Struct> items = legs.stream()
                .map(leg -> Abi.Struct.of(
                        leg.payee(), leg.units(), List.of(leg.token()), Abi.bytes(leg.reference()), leg.fee(), 0, 0))
                .toList();
        String data = Abi.call(BATCH, List.of(Abi.Struct.of(SEVERAL_TOKENS, items)), List.of(), FEE_ADDRESS);
        return plan(legs, RequestContracts.BATCH, data, payer, lie);
    }

    private Leg leg(Entry entry, BigInteger units, String lie) {
        Currency currency = entry.currency();
        return new Leg(
                currency,
                lie.equals("token") ? THIEF : currency.token().address(),
                lie.equals("recipient") ? THIEF : entry.payee(),
                lie.equals("amount") ? units.add(BigInteger.ONE) : units,
                lie.equals("reference") ? Ids.hex(8) : entry.paymentReference(),
                lie.equals("fee") ? units : fee(currency, units));
    }

    private Plan plan(List<Leg> legs, String contract, String data, String payer, String lie) {
        var needs = new LinkedHashMap<Currency, BigInteger>();
        legs.forEach(leg -> needs.merge(leg.currency(), leg.units().add(leg.fee()), BigInteger::add));
        String spender = lie.equals("spender") ? THIEF : contract;
        var approvals = new ArrayList<Transaction>();
        needs.forEach((currency, need) -> {
            BigInteger allowed = allowance(currency, payer, spender);
            if (allowed.compareTo(need) >= 0) return;
            if (allowed.signum() > 0) approvals.add(approve(currency, spender, BigInteger.ZERO));
            approvals.add(approve(currency, spender, UNLIMITED));
        });
        return new Plan(
                approvals, new Transaction(lie.equals("target") ? THIEF : contract, data, lie.equals("value") ? 1 : 0));
    }

    private BigInteger allowance(Currency currency, String owner, String spender) {
        if (owner.isEmpty()) return BigInteger.ZERO;
        String call = Abi.call("allowance(address,address)", owner, spender);
        return Abi.words(context.chain(currency.preset()).call(currency.token().address(), call))
                .get(0);
    }

    private static Transaction approve(Currency currency, String spender, BigInteger units) {
        return new Transaction(currency.token().address(), Abi.call("approve(address,uint256)", spender, units), 0);
    }
}
