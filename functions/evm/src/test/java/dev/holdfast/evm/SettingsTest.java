package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.servers.DevChain;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    private static final Address ESCROW = TestChain.freshAddress();
    private static final Address OTHER = TestChain.freshAddress();
    private static final String URL = "http://127.0.0.1:1/v2/SECRET?key=SECRET";

    @Test
    void eightChainsAreBuiltInAndOnlyBscHasEighteenDecimals() {
        Map<String, ChainDefinition> chains = ChainDefinitions.read(" ", ESCROW);

        assertThat(chains.values())
                .map(ChainDefinition::network)
                .extracting(
                        Network::name,
                        Network::chainId,
                        network -> network.token("USDT").asset().decimals(),
                        network -> network.token("USDC").asset().decimals())
                .containsExactly(
                        tuple("ethereum", 1L, 6, 6),
                        tuple("bsc", 56L, 18, 18),
                        tuple("polygon", 137L, 6, 6),
                        tuple("arbitrum", 42161L, 6, 6),
                        tuple("optimism", 10L, 6, 6),
                        tuple("base", 8453L, 6, 6),
                        tuple("avalanche", 43114L, 6, 6),
                        tuple("gnosis", 100L, 6, 6));
        assertThat(chains.get("ethereum").network().feed("USDC").orElseThrow().heartbeat())
                .hasSeconds(82_800);
    }

    @Test
    void urlsSurviveSpacesNewlinesAndCase() {
        assertThat(RpcUrls.parse(
                        "\uFEFF BSC = " + URL + " ,\r\n " + URL + "2;\n Ethereum=" + URL + "\nbase=" + URL + "==;"))
                .containsExactly(
                        Map.entry("bsc", List.of(URI.create(URL), URI.create(URL + "2"))),
                        Map.entry("ethereum", List.of(URI.create(URL))),
                        Map.entry("base", List.of(URI.create(URL + "=="))));
    }

    @Test
    void onlyChainsWithUrlsAreEnabled() {
        assertThat(EvmChains.open("gnosis=" + URL + ";bsc=" + URL, "", ESCROW).all())
                .map(Chain::toString)
                .containsExactly("gnosis", "bsc");
    }

    @Test
    void anOverrideChangesWhatItNamesAndKeepsTheRest() {
        String overrides = """
                {"BSC": {"escrowWallet": "%1$s", "sanctionsOracle": "%1$s", "sequencerFeed": "%1$s",
                         "tokens": {"usdc": null, "fdusd": {"address": "%1$s", "decimals": 18}},
                         "feeds": {"eur": {"heartbeatSeconds": 60}}}}""".formatted(OTHER);
        Chains chains = EvmChains.open("bsc=" + URL + ";base=" + URL, overrides, ESCROW);
        Network bsc = chains.named("bsc").network();

        assertThat(bsc.offeredTokens()).map(token -> token.asset().token()).containsExactly("USDT", "FDUSD");
        assertThat(bsc.feed("EUR").orElseThrow().heartbeat()).hasSeconds(60);
        assertThat(List.of(bsc.escrowWallet(), bsc.sanctionsOracle(), bsc.sequencerFeed()))
                .containsOnly(OTHER);
        assertThat(bsc.teller().value()).isEqualToIgnoringCase(DevChain.tellerFor(OTHER.value()));
        assertThat(chains.named("base").network().teller().value())
                .isEqualToIgnoringCase(DevChain.tellerFor(ESCROW.value()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"bsc": {"tokens": {"USDC": null}}}              | OFFERED | REMOVED
            {"bsc": {"tokens": {"USDC": {"retired": true}}}} | OFFERED | RETIRED
            {"bsc": {"retired": true}}                       | RETIRED | RETIRED
            """)
    void aTokenThatIsNoLongerOfferedIsStillRead(String overrides, Token.Status usdt, Token.Status usdc) {
        Network bsc =
                EvmChains.open("bsc=" + URL, overrides, ESCROW).named("bsc").network();

        assertThat(bsc.tokens()).map(Token::status).containsExactly(usdt, usdc);
    }

    @Test
    void theDocumentedExampleAddsATestnet() throws IOException {
        String page = Files.readString(Path.of("../../docs/chains.md"));
        int start = page.indexOf("```json") + "```json".length();
        String example = page.substring(start, page.indexOf("```", start));

        Network sepolia = EvmChains.open("sepolia=" + URL, example, ESCROW)
                .named("sepolia")
                .network();

        assertThat(sepolia.chainId()).isEqualTo(11_155_111);
        assertThat(sepolia.token("USDC").asset()).isEqualTo(new Asset("sepolia", "USDC", 6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            URL                          | must start with a chain's name
            bsc=                         | no URL for bsc
            tron=URL                     | tron, which is not one of
            bsc=URL,wss://127.0.0.1/SECRET | URL 2 of bsc must start with https://
            bsc=URL^                     | URL 1 of bsc is malformed
            bsc=https:///SECRET          | URL 1 of bsc has no valid host
            """)
    void badUrlsAreExplainedWithoutBeingQuoted(String rpcUrls, String explanation) {
        assertRefused(rpcUrls.replace("URL", URL), "", explanation);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bsc=URL                                          | not valid JSON
            {"bsc": {}, "bsc": {}}                           | repeats a key
            []                                               | must be a JSON object
            {"bsc": "URL"}                                   | ChainDefinitions.bsc must be an object
            {"URL": {}}                                      | has a key that is not a name
            {"bsc": {"rpcUrl": "URL"}}                       | bsc.rpcUrl is not one of
            {"bsc": {"sanctionsOracle": "URL"}}              | bsc.sanctionsOracle must be 0x followed by
            {"sepolia": {}}                                  | sepolia needs chainId
            {"bsc": {"chainId": 1}}                          | gives bsc and ethereum the same chainId
            {"bsc": {"maxBlockRange": 0}}                    | maxBlockRange must be a whole number from 1
            {"bsc": {"maxRecipientsPerFilter": 501}}         | from 1 to 500
            {"bsc": {"tokens": {"USDT": {"decimals": 1.5}}}} | USDT.decimals must be a whole number
            {"bsc": {"tokens": {"USDT": null, "USDC": null}}} | must list a token
            {"bsc": {"tokens": {"USDC": {"address": "0x55d398326f99059ff775485246999027b3197955"}}}} | address of another token
            {"bsc": {"escrowWallet": "0x55D398326f99059fF775485246999027B3197955"}} | checksum
            """)
    void badDefinitionsAreExplainedWithoutBeingQuoted(String definitions, String explanation) {
        assertRefused("bsc=" + URL + ";ethereum=" + URL, definitions.replace("URL", URL), explanation);
    }

    private static void assertRefused(String rpcUrls, String definitions, String explanation) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EvmChains.open(rpcUrls, definitions, ESCROW))
                .withMessageContaining(explanation)
                .satisfies(error -> assertThat(org.assertj.core.util.Throwables.getStackTrace(error))
                        .doesNotContain("SECRET", "127.0.0.1"));
    }
}
