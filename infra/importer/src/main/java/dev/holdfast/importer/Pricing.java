package dev.holdfast.importer;

import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.importer.rules.OldState;
import dev.holdfast.importer.rules.TargetDeployment;
import dev.holdfast.providers.shkeeper.Coin;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a record's amount is worth in the asset that was sent.
 *
 * @param price in the record's own {@code currency}, without floating-point noise
 * @param doubt why {@code amount} is only a stand-in
 * @param notes every liberty that was taken with the figures
 */
record Pricing(
        BigDecimal price,
        String currency,
        Money amount,
        Money markUp,
        @Nullable String doubt,
        List<String> notes) {
    /** A double holds fifteen decimal digits faithfully. Any further ones are noise. */
    private static final MathContext FAITHFUL = new MathContext(15, RoundingMode.HALF_EVEN);

    private static final BigDecimal LARGEST = BigDecimal.TEN.pow(12);
    private static final int MOST_DECIMALS = 18;
    private static final BigDecimal SMALLEST = BigDecimal.ONE.movePointLeft(MOST_DECIMALS);
    private static final int MAX_MARK_UP_BPS = 1_000;
    private static final Pattern SYMBOL = Pattern.compile("[A-Z0-9][A-Z0-9.-]{1,15}");
    private static final Map<String, String> NETWORK_NAMES = Map.of(
            "bnb",
            "bsc",
            "binance",
            "bsc",
            "binance-smart-chain",
            "bsc",
            "bep20",
            "bsc",
            "eth",
            "ethereum",
            "mainnet",
            "ethereum",
            "erc20",
            "ethereum",
            "matic",
            "polygon",
            "trx",
            "tron",
            "trc20",
            "tron");

    /** {@code usual} is the asset for a record that names no network. */
    static Pricing of(Document record, TargetDeployment target, OldState state, @Nullable Asset usual) {
        List<String> notes = new ArrayList<>();
        String path =
                record.at("amount").isObject() || record.at("amount").isMissingNode() ? "amount.amount" : "amount";
        BigDecimal written =
                figure(record, path).orElseThrow(() -> record.invalid(path, "a positive number such as 12.5"));
        BigDecimal price = Decimals.trimmed(record.isDecimal128(path) ? written : written.round(FAITHFUL));
        if (price.compareTo(written) != 0)
            notes.add("The amount %s is read as %s".formatted(written.toPlainString(), price.toPlainString()));

        Optional<String> currency = symbol(record, "amount.currency").or(() -> symbol(record, "currency"));
        if (currency.isEmpty() && record.text("amount.currency").isPresent())
            throw record.invalid("amount.currency", "a currency code");
        String token = symbol(record, "blockchain.token")
                .or(() -> currency.filter(code -> !code.equals("USD")))
                .orElse("USDT");
        Optional<Asset> named = assetOf(record, token, target, usual, state, notes);
        String unit = currency.orElse(named.map(Asset::token).orElse(token));
        Optional<BigDecimal> tokens =
                named.flatMap(asset -> isAtPar(unit, asset) ? Optional.of(price) : inCoins(record, state));
        if (tokens.isEmpty()) {
            Money standIn = money(new Asset("unknown", unit, MOST_DECIMALS), price, notes);
            String doubt = named.map(
                            asset -> "Its amount is in " + unit + ", and nothing says how much " + asset + " that was")
                    .orElse("No asset is known as " + token + " on " + Document.quote(networkOf(record)));
            return new Pricing(price, unit, standIn, standIn.asset().zero(), doubt, notes);
        }
        Money amount = money(named.orElseThrow(), tokens.get(), notes);
        Optional<Money> received = received(record).map(sum -> nearest(amount.asset(), sum));
        String doubt = state.isPaid() && received.filter(amount::exceeds).isPresent()
                ? "It is recorded as paid, but SHKeeper received only " + received.orElseThrow()
                : null;
        return new Pricing(price, unit, amount, markUp(record, state, amount), doubt, notes);
    }

    private static Optional<Asset> assetOf(
            Document record,
            String token,
            TargetDeployment target,
            @Nullable Asset usual,
            OldState state,
            List<String> notes) {
        String network = networkOf(record);
        // SHKeeper's own name for a coin says the most, except where it is a bare symbol beside a network.
        Optional<Asset> coin = symbol(record, "metadata.cryptoName")
                .or(() -> symbol(record, "metadata.shkeeperData.crypto"))
                .or(() -> Optional.of(token).filter(name -> name.contains("-")))
                .map(name -> Coin.of(network, name).orElseGet(() -> Coin.named(name)))
                .filter(Coin::isKnown)
                .map(Coin::asset);
        if (coin.isPresent()) return coin;
        if (network.isEmpty() && usual != null) return Optional.of(usual);
        if (network.isEmpty() && state.isPaid()) notes.add("It names no network, so bsc is assumed");
        String assumed = network.isEmpty() ? "bsc" : network;
        return target.asset(assumed, token)
                .or(() -> Coin.of(assumed, token).filter(Coin::isKnown).map(Coin::asset));
    }

    private static String networkOf(Document record) {
        String name = record.word("blockchain.network", "blockchain.blockchain", "metadata.network");
        return NETWORK_NAMES.getOrDefault(name.replaceAll("[ _]", "-"), name);
    }

    private static boolean isAtPar(String currency, Asset asset) {
        return currency.equals(asset.token())
                || (currency.equals("USD") && asset.isDollarToken())
                || Coin.named(currency).asset().equals(asset);
    }

    private static Optional<BigDecimal> inCoins(Document record, OldState state) {
        return state.isPaid() ? received(record) : asked(record);
    }

    private static Optional<BigDecimal> received(Document record) {
        return Stream.of("metadata.balanceCrypto", "metadata.shkeeperData.balance_crypto")
                .flatMap(path -> figure(record, path).stream())
                .map(sum -> sum.round(FAITHFUL))
                .max(Comparator.naturalOrder());
    }

    private static Optional<BigDecimal> asked(Document record) {
        return figure(record, "metadata.shkeeperData.amount").map(sum -> sum.round(FAITHFUL));
    }

    /** Of a paid invoice the mark-up was the old system's affair, and only the price is taken over. */
    private static Money markUp(Document record, OldState state, Money amount) {
        return asked(record)
                .filter(sum -> state == OldState.PENDING)
                .map(sum -> nearest(amount.asset(), sum).above(amount))
                .filter(amount.bpsRoundedDown(MAX_MARK_UP_BPS)::covers)
                .orElse(amount.asset().zero());
    }

    /** Rounded down, so that the ledger never owes more than can have been paid. */
    private static Money money(Asset asset, BigDecimal tokens, List<String> notes) {
        Money amount =
                asset.units(tokens.setScale(asset.decimals(), RoundingMode.DOWN).unscaledValue());
        if (amount.isZero()) throw new BadRecord("Its amount is less than the smallest unit of " + asset);
        if (amount.wholeTokens().compareTo(tokens) != 0)
            notes.add(
                    "%s is finer than the token allows, and is booked as %s".formatted(tokens.toPlainString(), amount));
        return amount;
    }

    private static Money nearest(Asset asset, BigDecimal tokens) {
        return asset.units(
                tokens.setScale(asset.decimals(), RoundingMode.HALF_UP).unscaledValue());
    }

    private static Optional<BigDecimal> figure(Document record, String path) {
        return ExtendedJson.decimal(record.at(path))
                .filter(value -> value.compareTo(SMALLEST) >= 0 && value.compareTo(LARGEST) <= 0);
    }

    private static Optional<String> symbol(Document record, String path) {
        return record.text(path).map(text -> text.toUpperCase(Locale.ROOT)).filter(SYMBOL.asMatchPredicate());
    }
}
