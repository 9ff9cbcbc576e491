package dev.holdfast.providers.rails;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.providers.shkeeper.Balance;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.Invoice.Issued;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** SHKeeper: a custodian, which gives each invoice an address of its own and pays out of its own wallet. */
public final class ShkeeperRail implements PaymentProvider {
    static final String PAYOUT_CALLBACK = "payoutCallbackUrl";

    private static final String FIAT = "USD";
    private static final Set<String> FAST_CHAINS = Set.of("tron", "solana", "ton", "xrp", "lightning");
    private static final BigDecimal ONE_CENT = new BigDecimal("0.01");

    private final Api<ShkeeperClient> api;
    private final ShkeeperPayouts payouts;

    /** {@code networkFee} is passed with each payout, in the coin's own terms; EVM and Tron backends ignore it. */
    public ShkeeperRail(@Nullable Supplier<ShkeeperClient> client, BigDecimal networkFee) {
        this.api = new Api<>(Provider.SHKEEPER, client);
        this.payouts = new ShkeeperPayouts(api, networkFee);
    }

    @Override
    public Provider id() {
        return Provider.SHKEEPER;
    }

    @Override
    public boolean hasApi() {
        return api.isConfigured();
    }

    @Override
    public Asset assetOf(String network, String token) {
        if (!hasApi()) throw Providers.notConfigured(id());
        if (!knowsNetwork(network))
            throw Refusal.badInput("unknown_network", "network", "SHKeeper has no coin on this network");
        return Coin.of(network, token)
                .orElseThrow(
                        () -> Refusal.badInput("unknown_token", "token", "SHKeeper has no such coin on " + network))
                .asset();
    }

    @Override
    public boolean knowsNetwork(String network) {
        return network.equalsIgnoreCase(Coin.UNKNOWN_NETWORK)
                || Coin.KNOWN.stream().anyMatch(coin -> coin.asset().network().equalsIgnoreCase(network));
    }

    @Override
    public boolean canPay(String network, Address address) {
        boolean evm = Coin.KNOWN.stream()
                .anyMatch(coin -> coin.isEvm() && coin.asset().network().equals(network));
        return evm ? address.isEvm() : !address.isEvm() && ForeignAddresses.fits(network, address.value());
    }

    /** The coins that the server has enabled and online. */
    public List<Coin> coins() {
        return api.call(ShkeeperClient::coins);
    }

    /** What the server would ask for a price in dollars, its mark-up included. */
    public Money quote(Asset asset, BigDecimal usd) {
        return api.call(client -> client.quote(offered(asset), FIAT, usd)).amount();
    }

    public List<Balance> balances() {
        return api.call(ShkeeperClient::balances);
    }

    @Override
    public Optional<BigDecimal> priceOf(Asset asset) {
        Coin coin = offered(asset);
        BigDecimal rate =
                api.call(client -> client.quote(coin, FIAT, BigDecimal.ONE)).exchangeRate();
        if (rate.signum() <= 0)
            throw Refusal.badGateway("price_invalid", "SHKeeper has no positive price for " + coin.name());
        return Optional.of(Decimals.trimmed(rate));
    }

    /** SHKeeper bills in dollars, so the amount is converted at its own rate to come back as what we asked. */
    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        Money due = order.amount();
        Coin coin = coinOf(due.asset());
        BigDecimal usd = due.wholeTokens()
                .multiply(priceOf(due.asset()).orElseThrow())
                .setScale(2, RoundingMode.HALF_UP)
                .max(ONE_CENT);
        String callbacks = order.apiUrl() + "/shkeeper/";
        Issued issued =
                api.call(client -> client.createInvoice(coin, order.paymentId(), FIAT, usd, callbacks + "webhook"));
        Address receiver = Address.parse(issued.address())
                .filter(address -> !address.equals(Address.ZERO))
                .orElseThrow(() -> Refusal.badGateway("provider_refused", "SHKeeper gave no usable address"));
        Map<String, String> details = new TreeMap<>(Map.of(
                "invoiceId",
                issued.id(),
                "cryptoName",
                coin.name(),
                "displayName",
                issued.displayName(),
                "exchangeRate",
                Decimals.trimmed(issued.exchangeRate()).toPlainString(),
                PAYOUT_CALLBACK,
                callbacks + "payout/webhook"));
        return new PayIn(
                Custody.SHKEEPER,
                receiver,
                new Invoice(
                        issued.id(), issued.amount().above(due), null, null, List.of(), !order.weReadIt(), details));
    }

    @Override
    public PayInStatus getPayInStatus(Payment payment) {
        return getInvoiceStatus(payment.id());
    }

    /** Its PAID begins at 95 % in any coin, so {@code paid} is never claimed. */
    @Override
    public PayInStatus getInvoiceStatus(String externalId) {
        var invoices = api.call(client -> client.invoices(externalId));
        List<PayInStatus.Report> reports = invoices.stream()
                .flatMap(invoice -> invoice.deposits().stream())
                .flatMap(
                        deposit -> ShkeeperNotices.report(
                                deposit, deposit.confirmed() ? PayInStatus.Depth.MINED : PayInStatus.Depth.UNMINED)
                                .stream())
                .toList();
        Map<String, String> details = invoices.stream()
                .findFirst()
                .map(invoice -> Map.of(
                        "status",
                        invoice.status().name(),
                        "balanceFiat",
                        Decimals.trimmed(invoice.balanceFiat()).toPlainString()))
                .orElse(Map.of());
        return new PayInStatus(!invoices.isEmpty(), false, details, reports);
    }

    /** The slowest coins take about half an hour for three blocks. */
    @Override
    public Duration confirmationTime(String network) {
        return Duration.ofMinutes(FAST_CHAINS.contains(network) ? 2 : 30);
    }

    @Override
    public Notice handleProviderWebhook(byte[] body) {
        return ShkeeperNotices.read(body);
    }

    @Override
    public Dispatch send(List<Instruction> instructions) {
        return payouts.send(instructions);
    }

    @Override
    public PayoutStatus getPayoutStatus(Instruction instruction) {
        return payouts.status(instruction);
    }

    @Override
    public Optional<Money> balanceOf(Asset asset) {
        return Optional.of(api.call(client -> client.balance(coinOf(asset))))
                .filter(Balance::synced)
                .map(Balance::amount);
    }

    static Coin coinOf(Asset asset) {
        return Coin.of(asset.network(), asset.token())
                .orElseThrow(() -> Refusal.conflict("wrong_asset", "SHKeeper cannot move " + asset));
    }

    private Coin offered(Asset asset) {
        Coin coin = coinOf(asset);
        if (!coins().contains(coin))
            throw Refusal.badInput(
                    "unsupported_currency", "token", "SHKeeper does not offer " + coin.name() + " at present");
        return coin;
    }
}
