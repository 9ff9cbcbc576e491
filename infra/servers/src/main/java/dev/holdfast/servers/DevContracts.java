package dev.holdfast.servers;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Other people's contracts that a payment service meets. Each {@code deploy} makes a new instance. */
public final class DevContracts {
    private DevContracts() {}

    /** Makes several token transfers in one transaction, as an exchange does. */
    public record BatchSender(DevChain chain, String address) {
        public static BatchSender deploy(DevChain chain) {
            return new BatchSender(chain, create(chain, "BatchSender"));
        }

        /** Mints itself the total first, in a transaction of its own. Returns the hash of the batch. */
        public String send(String symbol, List<Item> items) {
            chain.mint(symbol, address, items.stream().map(Item::units).reduce(BigInteger.ZERO, BigInteger::add));
            var structs =
                    items.stream().map(item -> List.of(item.to(), item.units())).toList();
            String token = chain.token(symbol).address();
            return chain.arrange(address, Abi.call("send(address,(address,uint256)[])", token, structs));
        }

        /** One transfer of a batch. */
        public record Item(String to, BigInteger units) {}
    }

    /** A token with a real one's symbol, decimals and events, at another address. */
    public record LookAlikeToken(DevChain chain, String address) {
        public static LookAlikeToken deploy(DevChain chain, String symbol) {
            DevChain.Token real = chain.token(symbol);
            String address = create(chain, real.contract());
            chain.arrange(address, Abi.call("describe(string,uint8)", real.symbol(), real.decimals()));
            return new LookAlikeToken(chain, address);
        }

        /** Mints to {@code from} first, in a transaction of its own. Returns the hash of the transfer. */
        public String transfer(String from, String to, BigInteger units) {
            chain.arrange(address, Abi.call("mint(address,uint256)", from, units));
            return chain.send(from, address, Abi.call("transfer(address,uint256)", to, units), "0x0");
        }
    }

    /** An ERC-721, as far as its Transfer event goes. */
    public record Collectible(DevChain chain, String address) {
        public static Collectible deploy(DevChain chain) {
            return new Collectible(chain, create(chain, "Collectible"));
        }

        public String mint(String to, BigInteger tokenId) {
            return chain.arrange(address, Abi.call("mint(address,uint256)", to, tokenId));
        }
    }

    /** Answers {@code isSanctioned(address)}, as Chainalysis's oracle does. Its list starts empty. */
    public record SanctionsOracle(DevChain chain, String address) {
        public static SanctionsOracle deploy(DevChain chain) {
            return new SanctionsOracle(chain, create(chain, "SanctionsOracle"));
        }

        public void setSanctioned(String account, boolean sanctioned) {
            chain.arrange(address, Abi.call("set(address,bool)", account, sanctioned));
        }
    }

    /** Chainlink's L2 sequencer uptime feed. It starts as up for the last day, beyond any usual grace period. */
    public record SequencerFeed(DevChain chain, String address) {
        public static SequencerFeed deploy(DevChain chain) {
            var feed = new SequencerFeed(chain, create(chain, "SequencerFeed"));
            feed.upSince(chain.time().minus(Duration.ofDays(1)));
            return feed;
        }

        public void upSince(Instant time) {
            chain.arrange(address, Abi.call("set(bool,uint256)", false, time.getEpochSecond()));
        }

        public void downSince(Instant time) {
            chain.arrange(address, Abi.call("set(bool,uint256)", true, time.getEpochSecond()));
        }
    }

    private static String create(DevChain chain, String contract) {
        return chain.deploy(Artifact.named(contract).bytecode());
    }
}
