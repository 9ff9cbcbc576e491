package dev.holdfast.evm;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.Artifact;
import dev.holdfast.servers.DevChain;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** An anvil chain shared by all tests, in core's types. Tests stay apart by using fresh addresses and ids. */
record TestChain(DevChain dev) {
    private static final Map<DevChain.Preset, TestChain> STARTED = new ConcurrentHashMap<>();
    private static final AtomicLong SERIAL = new AtomicLong(0xabc000);

    static TestChain bsc() {
        return of(DevChain.Preset.BSC);
    }

    static TestChain of(DevChain.Preset preset) {
        return STARTED.computeIfAbsent(preset, absent -> {
            DevChain dev = DevChain.start(preset, DevChain.Options.temporary());
            Runtime.getRuntime().addShutdownHook(new Thread(dev::close));
            return new TestChain(dev);
        });
    }

    static Address freshAddress() {
        return new Address("0xfe%038x".formatted(SERIAL.incrementAndGet()));
    }

    static String freshId() {
        return "%024x".formatted(SERIAL.incrementAndGet());
    }

    /** The chain under test, connected straight to anvil. */
    Chain chain() {
        String name = dev.preset().network();
        return EvmChains.open(name + "=" + dev.rpcUrl(), "", escrow()).named(name);
    }

    Address escrow() {
        return account(0);
    }

    Address account(int index) {
        return new Address(dev.account(index));
    }

    long head() {
        return Long.decode(dev.rpc("eth_blockNumber").asText());
    }

    Money money(String symbol, long wholeTokens) {
        return new Asset(dev.preset().network(), symbol, dev.token(symbol).decimals())
                .exactly(BigDecimal.valueOf(wholeTokens), "amount");
    }

    Money usdt(long wholeTokens) {
        return money("USDT", wholeTokens);
    }

    /** One Transfer, in a block of its own. */
    TxHash give(Address recipient, Money amount) {
        return new TxHash(dev.mint(amount.asset().token(), recipient.value(), amount.units()));
    }

    Address deploy(String contract) {
        return new Address(dev.deploy(Artifact.named(contract).initCode()));
    }

    void arrange(Address contract, String signature, Object... arguments) {
        dev.arrange(contract.value(), Abi.call(signature, arguments));
    }

    TxHash send(UnsignedTransaction transaction) {
        return new TxHash(dev.send(transaction.from().value(), transaction.to().value(), transaction.data(), "0x0"));
    }

    /** Returns the hash of the last one. */
    TxHash send(List<UnsignedTransaction> transactions) {
        return transactions.stream().map(this::send).toList().get(transactions.size() - 1);
    }
}
