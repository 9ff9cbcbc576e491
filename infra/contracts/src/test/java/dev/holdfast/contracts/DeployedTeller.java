package dev.holdfast.contracts;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevChain;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Teller on a dev chain, in the words of its tests. Ids and salts are small numbers. */
record DeployedTeller(DevChain chain, String address) {
    static final String NATIVE_COIN = Abi.ZERO_ADDRESS;
    static final long FAR_FUTURE = 4_102_444_800L;

    private static final Map<String, String> EVENT_NAMES = Stream.of(
                    "Transfer(address,address,uint256)",
                    "Approval(address,address,uint256)",
                    "Paid(bytes32,address,address,uint256)",
                    "Skipped(bytes32)",
                    "Voided(bytes32)",
                    "Swept(bytes32,address,uint256)",
                    "SweepFailed(bytes32,address)",
                    "CalledBack(bool)")
            .collect(Collectors.toMap(Abi::topic, signature -> signature.substring(0, signature.indexOf('('))));

    static DeployedTeller on(DevChain chain) {
        return new DeployedTeller(chain, chain.teller());
    }

    static String word(long number) {
        return "0x" + Abi.encode(number);
    }

    static String sweepCall(Sweep... sweeps) {
        return Abi.call(
                "sweep((bytes32,address)[])",
                Stream.of(sweeps).map(Sweep::fields).toList());
    }

    static String payCall(List<Sweep> sweeps, List<Payout> payouts) {
        return Abi.call(
                "pay((bytes32,address)[],(bytes32,address,address,uint256,uint256)[])",
                sweeps.stream().map(Sweep::fields).toList(),
                payouts.stream().map(Payout::fields).toList());
    }

    static String voidCall(long id) {
        return Abi.call("void(bytes32[])", List.of(word(id)));
    }

    String depositAddress(long salt) {
        return Abi.address(chain.call(address, Abi.call("depositAddress(bytes32)", word(salt))));
    }

    /** Sent by a stranger. */
    String sweep(Sweep... sweeps) {
        return chain.arrange(address, sweepCall(sweeps));
    }

    String approve(String token, long amount) {
        return chain.send(chain.escrow(), token, Abi.call("approve(address,uint256)", address, amount), "0x0");
    }

    String pay(List<Sweep> sweeps, Payout... payouts) {
        return chain.send(chain.escrow(), address, payCall(sweeps, List.of(payouts)), "0x0");
    }

    String voidId(long id) {
        return chain.send(chain.escrow(), address, voidCall(id), "0x0");
    }

    Use use(long id) {
        List<BigInteger> words = Abi.words(chain.call(address, Abi.call("uses(bytes32[])", List.of(word(id)))));
        return new Use(words.get(2).intValueExact(), words.get(3).longValueExact());
    }

    Holdings holdings(String token, long salt) {
        String call = Abi.call("deposits(address,bytes32[])", token, List.of(word(salt)));
        List<BigInteger> words = Abi.words(chain.call(address, call));
        return new Holdings(words.get(3).longValueExact(), words.get(5).longValueExact());
    }

    /** The names of a transaction's logs, in order. */
    List<String> events(String hash) {
        var names = new ArrayList<String>();
        chain.receipt(hash)
                .path("logs")
                .forEach(log -> names.add(EVENT_NAMES.get(log.at("/topics/0").asText())));
        return names;
    }

    /** The fields of a transaction's last log, indexed or not, encoded as {@link Abi#encode} would. */
    String lastEventFields(String hash) {
        JsonNode logs = chain.receipt(hash).path("logs");
        JsonNode log = logs.get(logs.size() - 1);
        var fields = new StringBuilder();
        for (int i = 1; i < log.path("topics").size(); i++) {
            fields.append(log.path("topics").get(i).asText().substring(2));
        }
        return fields + log.path("data").asText().substring(2);
    }

    record Sweep(long salt, String token) {
        List<Object> fields() {
            return List.of(word(salt), token);
        }
    }

    record Payout(long id, String token, String recipient, long amount, long deadline) {
        List<Object> fields() {
            return List.of(word(id), token, recipient, amount, deadline);
        }
    }

    record Use(int outcome, long at) {
        static final Use UNUSED = new Use(0, 0);

        static Use paid(Instant at) {
            return new Use(1, at.getEpochSecond());
        }

        static Use voided(Instant at) {
            return new Use(2, at.getEpochSecond());
        }
    }

    record Holdings(long unswept, long swept) {}
}
