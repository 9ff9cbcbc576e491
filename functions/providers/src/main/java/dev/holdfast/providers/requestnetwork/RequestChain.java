package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.evm.Addresses;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.web3j.crypto.Hash;

/**
 * A chain on which Request Network has its contracts. The addresses come from its SDK.
 *
 * @param network our name
 * @param id the API's name
 * @param proxy the ERC20FeeProxy, the only contract whose events count
 * @param hostedPages whether secure payment pages cover it
 */
public record RequestChain(
        String network,
        String id,
        long chainId,
        Address proxy,
        Address batch,
        boolean hostedPages,
        List<Currency> currencies) {

    /** A token by our symbol, and the API's id for it. */
    public record Currency(String token, String id, Address address) {}

    private static final Address COMMON_PROXY = new Address("0x0DfbEe143b42B41eFC5A6F87bFD1fFC78c2f0aC9");
    private static final Address COMMON_BATCH = new Address("0x3cF63891928B8CeebB81C95426600a18cd59C03f");
    private static final Address OPTIMISM_PROXY = new Address("0x399F5EE127ce7432E4921a61b8CF52b0af52cbfE");

    public static final List<RequestChain> ALL = List.of(
            new RequestChain(
                    "ethereum",
                    "mainnet",
                    1,
                    new Address("0x370DE27fdb7D1Ff1e1BaA7D11c5820a324Cf623C"),
                    COMMON_BATCH,
                    true,
                    List.of(
                            usdt("USDT-mainnet", "0xdAC17F958D2ee523a2206206994597C13D831ec7"),
                            usdc("USDC-mainnet", "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48"))),
            new RequestChain(
                    "bsc",
                    "bsc",
                    56,
                    COMMON_PROXY,
                    COMMON_BATCH,
                    true,
                    List.of(
                            usdt("USDT-bsc", "0x55d398326f99059ff775485246999027b3197955"),
                            usdc("USDC-bsc", "0x8AC76a51cc950d9822D68b83fE1Ad97B32Cd580d"))),
            new RequestChain(
                    "polygon",
                    "matic",
                    137,
                    COMMON_PROXY,
                    COMMON_BATCH,
                    true,
                    List.of(
                            usdt("USDT-matic", "0xc2132D05D31c914a87C6611C10748AEb04B58e8F"),
                            usdc("USDCn-matic", "0x3c499c542cEF5E3811e1192ce70d8cC03d5c3359"))),
            new RequestChain(
                    "arbitrum",
                    "arbitrum-one",
                    42_161,
                    COMMON_PROXY,
                    COMMON_BATCH,
                    true,
                    List.of(
                            usdt("USDT-arbitrum-one", "0xFd086bC7CD5C481DCC9C85ebE478A1C0b69FCbb9"),
                            usdc("USDC-arbitrum-one", "0xaf88d065e77c8cC2239327C5EDb3A432268e5831"))),
            new RequestChain(
                    "base",
                    "base",
                    8_453,
                    new Address("0x1892196E80C4c17ea5100Da765Ab48c1fE2Fb814"),
                    new Address("0x1aF3f22685AcdDc788B3730ed415912d8f654420"),
                    true,
                    List.of(
                            usdt("USDT-base", "0xfde4C96c8593536E31F229EA8f37b2ADa2699bb2"),
                            usdc("USDC-base", "0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913"))),
            new RequestChain(
                    "optimism",
                    "optimism",
                    10,
                    OPTIMISM_PROXY,
                    COMMON_BATCH,
                    true,
                    List.of(
                            usdt("USDT-optimism", "0x94b008aA00579c1307B0EF2c499aD98a8ce58e58"),
                            usdc("USDCn-optimism", "0x0b2C639c533813f4Aa9D7837CAf62653d097Ff85"))),
            new RequestChain(
                    "gnosis",
                    "xdai",
                    100,
                    COMMON_PROXY,
                    COMMON_BATCH,
                    false,
                    List.of(usdc("USDC-xdai", "0xDDAfbb505ad214D7b80b1f830fcCc89B60fb7A83"))),
            new RequestChain(
                    "avalanche",
                    "avalanche",
                    43_114,
                    COMMON_PROXY,
                    COMMON_BATCH,
                    false,
                    List.of(
                            usdt("USDT-avalanche", "0x9702230A8Ea53601f5cD2dc00fDBc13d4dF4A8c7"),
                            usdc("USDC-avalanche", "0xB97EF9Ef8734C71904D8002F8b6Bc66Dd9c48a6E"))),
            new RequestChain(
                    "sepolia",
                    "sepolia",
                    11_155_111,
                    OPTIMISM_PROXY,
                    new Address("0x67818703c92580c0e106e401F253E8A410A66f8B"),
                    true,
                    List.of(
                            usdt("fUSDT-sepolia", "0xF046b3CA5ae2879c6bAcC4D42fAF363eE8379F78"),
                            usdc("fUSDC-sepolia", "0x1c7D4B196Cb0C7B01d743Fbc6116a902379C7238"))));

    /** By our name or the API's, in any case. */
    public static Optional<RequestChain> named(String name) {
        return ALL.stream()
                .filter(chain ->
                        chain.network.equalsIgnoreCase(name.strip()) || chain.id.equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    /** Found by address, because a symbol can mean a bridged token to one side and the native one to the other. */
    public Optional<Currency> currency(Token token) {
        if (!token.asset().network().equals(network)) return Optional.empty();
        return currencies.stream()
                .filter(currency -> currency.address.equals(token.address()))
                .findFirst();
    }

    /** The ERC-7828 name of a wallet and token. The checksum rule is inferred from one example in the API's docs. */
    public String destinationId(Address wallet, Address token) {
        String chain = Long.toHexString(chainId);
        if (chain.length() % 2 == 1) chain = "0" + chain;
        String binary = "0x0000%02x%s14%s"
                .formatted(chain.length() / 2, chain, wallet.value().substring(2));
        String checksum = Hash.sha3(binary).substring(2, 10).toUpperCase(Locale.ROOT);
        return Addresses.checksummed(wallet) + "@eip155:" + chainId + "#" + checksum + ":"
                + Addresses.checksummed(token);
    }

    private static Currency usdt(String id, String address) {
        return new Currency("USDT", id, new Address(address));
    }

    private static Currency usdc(String id, String address) {
        return new Currency("USDC", id, new Address(address));
    }
}
