package dev.holdfast.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WalletFormatsTest {
    private static final Address SAFE = new Address("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
    private static final Network BSC =
            ChainDefinitions.read("", SAFE).get("bsc").network();
    private static final Money TEN_USDT = BSC.token("USDT").asset().exactly(BigDecimal.TEN, "amount");

    @Test
    void aPaymentLinkTargetsTheTokenAndCountsBaseUnits() {
        assertThat(PaymentUri.of(BSC, SAFE, TEN_USDT))
                .isEqualTo("ethereum:0x55d398326f99059fF775485246999027B3197955@56/transfer"
                        + "?address=0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266&uint256=10000000000000000000");
    }

    @Test
    void moneyOfAnotherChainIsNeverEncoded() {
        Money onEthereum = new Asset("ethereum", "USDT", 6).oneToken();

        assertThatIllegalArgumentException().isThrownBy(() -> PaymentUri.of(BSC, SAFE, onEthereum));
        assertThatIllegalArgumentException().isThrownBy(() -> Transactions.plainTransfer(BSC, SAFE, SAFE, onEthereum));
    }

    @Test
    void aSaltIsThePaymentIdPaddedOnTheLeft() {
        assertThat(Transactions.salt("65A1".repeat(6))).isEqualTo("0x" + "0".repeat(40) + "65a1".repeat(6));
        assertThatIllegalArgumentException().isThrownBy(() -> Transactions.salt("65a1"));
    }

    @Test
    void theSafeChecksumMatchesAKnownVector() throws Exception {
        var file = (ObjectNode) new ObjectMapper().readTree("""
                {"version": "1.0", "chainId": "56", "createdAt": 1700000000000, "meta": {"name": "any", "checksum": "0x"},
                 "transactions": [{"to": "0x55d398326f99059fF775485246999027B3197955", "value": "0", "data": "0x"}]}""");

        assertThat(SafeBatchFile.checksum(file))
                .isEqualTo("0x3886c340d67ce640f125db9e7d78932256a93a8e7973cc23f8654aecd3b32374");
    }

    @Test
    void aSafeBatchCarriesItsTransactionsUnderAChecksum() {
        UnsignedTransaction transfer = Transactions.plainTransfer(BSC, SAFE, TestChain.freshAddress(), TEN_USDT);

        ObjectNode file = SafeBatchFile.of("Payouts", Instant.ofEpochSecond(1_700_000_000), List.of(transfer));

        assertThat(file.toString())
                .isEqualToIgnoringWhitespace("""
                {"version": "1.0", "chainId": "56", "createdAt": 1700000000000,
                 "meta": {"name": "Payouts", "createdFromSafeAddress": "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "checksum": "%s"},
                 "transactions": [{"to": "0x55d398326f99059fF775485246999027B3197955", "value": "0", "data": "%s"}]}""".formatted(SafeBatchFile.checksum(file), transfer.data()));
    }

    @Test
    void aSafeBatchIsForOneWallet() {
        var mixed = List.of(
                Transactions.plainTransfer(BSC, SAFE, SAFE, TEN_USDT),
                Transactions.plainTransfer(BSC, TestChain.freshAddress(), SAFE, TEN_USDT));

        assertThatIllegalArgumentException().isThrownBy(() -> SafeBatchFile.of("Payouts", Instant.EPOCH, mixed));
    }
}
