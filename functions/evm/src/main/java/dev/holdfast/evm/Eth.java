package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Block;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.evm.NodeFault.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.web3j.abi.datatypes.Type;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.protocol.core.methods.response.EthCall;
import org.web3j.protocol.core.methods.response.EthChainId;
import org.web3j.protocol.core.methods.response.EthGetCode;
import org.web3j.protocol.core.methods.response.EthGetTransactionCount;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.utils.Numeric;

/** The JSON-RPC methods in use. A block is named by a tag, or by {@link #number}. */
final class Eth {
    static final String LATEST = "latest";
    static final String PENDING = "pending";
    static final String FINALIZED = "finalized";

    /** web3j's own EthLog reads some answers that are not lists as an empty list. */
    static final class Logs extends Response<List<Log>> {}

    static final class Anything extends Response<Map<String, Object>> {}

    private Eth() {}

    static String number(long block) {
        if (block < 0) throw new IllegalArgumentException("A negative block number: " + block);
        return "0x" + Long.toHexString(block);
    }

    static Call<Long> chainId() {
        return Call.of(
                "eth_chainId",
                List.of(),
                EthChainId.class,
                answer -> answer.getChainId().longValueExact());
    }

    static Call<Header> header(String tag) {
        return header(tag, "its " + tag + " block", header -> true);
    }

    static Call<Header> header(long number) {
        return header(
                number(number), "block " + number, header -> header.block().number() == number);
    }

    /** Fails unless the node's chain holds this very block. */
    static Call<Header> header(Block block) {
        return header(
                number(block.number()),
                "block " + block.number(),
                header -> header.block().hash().equalsIgnoreCase(block.hash()));
    }

    static Call<List<EventLog>> logs(Map<String, Object> filter) {
        return Call.of("eth_getLogs", List.of(filter), Logs.class, answer -> EventLog.allOf(answer.getResult()));
    }

    static Call<Boolean> knowsTransaction(TxHash hash) {
        return Call.of(
                "eth_getTransactionByHash",
                List.of(hash.value()),
                Anything.class,
                answer -> answer.getResult() != null);
    }

    static Call<String> code(Address account, String block) {
        return Call.of(
                "eth_getCode",
                List.of(account.value(), block),
                EthGetCode.class,
                answer -> Hex.bytes(answer.getCode()));
    }

    static Call<Long> transactionCount(Address account, String block) {
        return Call.of(
                "eth_getTransactionCount",
                List.of(account.value(), block),
                EthGetTransactionCount.class,
                answer -> Numeric.decodeQuantity(answer.getResult()).longValueExact());
    }

    /** An address without code answers {@code 0x} instead of failing, and that must never read as zero. */
    static <T> Call<T> view(
            Address contract, String block, Function<AbiReader, T> reader, String signature, Type<?>... arguments) {
        var call = Map.of("to", contract.value(), "data", Abi.calldata(signature, arguments));
        return Call.of("eth_call", List.of(call, block), EthCall.class, answer -> {
            String returned = Hex.bytes(answer.getValue());
            if (returned.equals("0x")) throw new NodeFault(Kind.REVERTED, signature + " at " + contract);
            return reader.apply(new AbiReader(returned));
        });
    }

    static Call<Integer> decimals(Address contract) {
        return view(contract, LATEST, words -> (int) words.unsigned(0).byteValueExact(), "decimals()");
    }

    /** A call that would change state. It is true unless it returns false; Ethereum's USDT returns nothing. */
    static Call<Boolean> trial(Address from, Address to, String data, long block) {
        var call = Map.of("from", from.value(), "to", to.value(), "data", data);
        return Call.of("eth_call", List.of(call, number(block)), EthCall.class, answer -> {
            String returned = Hex.bytes(answer.getValue());
            return returned.equals("0x") || new AbiReader(returned).bool(0);
        });
    }

    private static Call<Header> header(String block, String description, Predicate<Header> isAskedFor) {
        return Call.of(
                "eth_getBlockByNumber",
                List.of(block, false),
                EthBlock.class,
                answer -> Optional.ofNullable(answer.getBlock())
                        .map(Header::of)
                        .filter(isAskedFor)
                        .orElseThrow(() -> new NodeFault(Kind.BEHIND, "it lacks " + description)));
    }
}
