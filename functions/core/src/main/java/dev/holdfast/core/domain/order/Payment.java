package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Entry;
import dev.holdfast.core.domain.journal.Stamp;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to pay an order, and the escrow that it funds.
 *
 * <p>It is open until money funds it or it is closed. Funded money is held until delivery makes it releasable, and
 * leaves through {@link Instruction}s. Money that arrives at any other time is surplus. Only facts change a payment.
 */
public final class Payment {
    private final OrderId orderId;
    private final Terms terms;
    private final Stamp opened;
    private final Map<Asset, Funds> funds = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();

    final Map<String, String> metadata = new LinkedHashMap<>();
    final Map<String, String> providerDetails = new TreeMap<>();
    final Set<Address> payers = new LinkedHashSet<>();
    final List<Arrival> arrivals = new ArrayList<>();
    final Map<Asset, Dust> dust = new HashMap<>();
    final List<Instant> dustBookings = new ArrayList<>();
    final List<Instruction> instructions = new ArrayList<>();
    final Map<Long, String> notes = new TreeMap<>();
    final Map<String, Stamp> askedOfSecondAdmin = new HashMap<>();
    final Map<Address, Map<Asset, MadeGood>> madeGood = new HashMap<>();
    final Edits edits = new Edits();
    Stamp updated;
    Money awardedToBuyer;
    RefundAddressBook refundAddresses = RefundAddressBook.EMPTY;
    long lastRulingVersion;
    int sightings;
    int providerNotes;
    boolean delivered;

    @Nullable
    Address claimedWallet;

    @Nullable
    TxHash claimedTxHash;

    @Nullable
    Sighting sighting;

    @Nullable
    Closure closure;

    @Nullable
    Dispute dispute;

    @Nullable
    Instant firstSeenAt;

    @Nullable
    Instant closedAt;

    @Nullable
    Instant lastWebhookAt;

    @Nullable
    Instant fundedAt;

    @Nullable
    Instant shippedAt;

    @Nullable
    Instant deliveryAssumedAt;

    @Nullable
    Origin origin;

    Payment(OrderId orderId, Terms terms, Stamp opened) {
        this.orderId = orderId;
        this.terms = terms;
        this.opened = opened;
        this.updated = opened;
        this.awardedToBuyer = terms.asset().zero();
        funds.put(terms.asset(), Funds.empty(terms.asset()));
        Invoice invoice = terms.rail().invoice();
        if (invoice != null) providerDetails.putAll(invoice.details());
    }

    public String id() {
        return terms.paymentId();
    }

    public OrderId orderId() {
        return orderId;
    }

    public Terms terms() {
        return terms;
    }

    public Rail rail() {
        return terms.rail();
    }

    public Asset asset() {
        return terms.asset();
    }

    /** Whether the network has its chain's name and another id, or its id and another name. */
    public boolean disagreesWith(Network network) {
        long chainId = terms.quote().chainId();
        return chainId != 0 && asset().network().equals(network.name()) != (chainId == network.chainId());
    }

    public Stamp opened() {
        return opened;
    }

    public Stamp updated() {
        return updated;
    }

    public PaymentState state() {
        return PaymentState.of(this);
    }

    /** Still waiting for money. */
    public boolean isOpen() {
        return fundedAt == null && closure == null;
    }

    /** Whether a buyer opened it here and may be paying it now. Most imported invoices were abandoned long ago. */
    public boolean isLiveCheckout() {
        return isOpen() && origin == null;
    }

    /** Whether only asking its provider can show that the deadline passed unpaid. */
    public boolean expiresOnProvidersWord() {
        return rail().providerIsEvidence() || origin != null;
    }

    /** Whether a transfer to its receiver can also be on record for another payment, without its log. */
    public boolean mayShareTransactions() {
        return origin != null || !rail().hasOwnAddress();
    }

    /** Stays true after the money has left. */
    public boolean isFunded() {
        return fundedAt != null;
    }

    public boolean isDelivered() {
        return delivered;
    }

    /** Whether any money is booked or on its way. */
    public boolean hasSeenMoney() {
        return sighting != null || funds().paid().isPositive();
    }

    /** An imported transfer stands for every log of its transaction. */
    public boolean hasReceived(TransferId id) {
        return arrivals.stream()
                .map(arrival -> arrival.transfer().id())
                .anyMatch(own -> own.equals(id)
                        || (own.isWholeTransaction() && own.txHash().equals(id.txHash())));
    }

    public boolean hasImportedReceipt() {
        return arrivals.stream().anyMatch(arrival -> arrival.transfer().id().isWholeTransaction());
    }

    public Optional<Origin> origin() {
        return Optional.ofNullable(origin);
    }

    /** Why the old record that it was imported from is not believed. */
    public Optional<String> doubt() {
        return origin().map(Origin::doubt);
    }

    public boolean hasReceivedIn(TxHash txHash) {
        return transfersIn(txHash).findAny().isPresent();
    }

    /** Those that are booked from one transaction. */
    public Stream<Transfer> transfersIn(TxHash txHash) {
        return arrivals.stream()
                .map(Arrival::transfer)
                .filter(transfer -> transfer.id().txHash().equals(txHash));
    }

    public Stream<Transfer> unpinnedTransfers() {
        return arrivals.stream().filter(Arrival::isUnpinned).map(Arrival::transfer);
    }

    /** What is still missing before the escrow is funded. */
    public Money shortfall() {
        return terms.required().above(funds().in(Account.HELD));
    }

    /** The sum of the transfers booked one by one. */
    public Money received(Asset asset) {
        Money sum = asset.zero();
        for (Arrival arrival : arrivals) {
            Money amount = arrival.transfer().amount();
            if (amount.asset().equals(asset)) sum = sum.plus(amount);
        }
        return sum;
    }

    /** The same, with its dust. */
    public Money booked(Asset asset) {
        return received(asset).plus(dust(asset).total());
    }

    /** Where undisputed, unreserved escrow money stands. */
    public Account escrowAccount() {
        return delivered ? Account.RELEASABLE : Account.HELD;
    }

    public Account accountOf(Plan.Source source) {
        return switch (source) {
            case ESCROW -> escrowAccount();
            case SURPLUS -> Account.SURPLUS;
            case FEES -> Account.PLATFORM_FEE;
        };
    }

    /** In the asset that was asked for. */
    public Funds funds() {
        return funds(asset());
    }

    public Funds funds(Asset asset) {
        return funds.getOrDefault(asset, Funds.empty(asset));
    }

    /** The asset that was asked for comes first. */
    public List<Funds> allFunds() {
        return List.copyOf(funds.values());
    }

    public Posting posting(Posting.Type type, Account from, Account to, Money amount) {
        return new Posting(id(), type, rail().custody(), from, to, amount);
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    public Stream<Posting> adjustments() {
        return entries.stream().map(Entry::posting).filter(posting -> posting.type() == Posting.Type.ADJUSTMENT);
    }

    /** What adjustments have put into an account outside custody, and not taken back. */
    public Money adjustedInto(Account account, Asset asset) {
        return asset.sum(
                        adjustments().filter(posting -> posting.to() == account).map(Posting::amount))
                .minus(asset.sum(adjustments()
                        .filter(posting -> posting.from() == account)
                        .map(Posting::amount)));
    }

    public List<Arrival> arrivals() {
        return Collections.unmodifiableList(arrivals);
    }

    /** The first of the largest in the right asset, so that nobody's dust can stand for the payment. */
    public Optional<Arrival> mainArrival() {
        Comparator<Arrival> importance = Comparator.comparing(
                        (Arrival arrival) -> !isFunded() || !arrival.safety().blocks())
                .thenComparing(arrival -> arrival.transfer().amount().asset().equals(asset()))
                .thenComparing(arrival -> arrival.transfer().amount().wholeTokens());
        return arrivals.stream().reduce((first, later) -> importance.compare(later, first) > 0 ? later : first);
    }

    /** Of the transfer that is not final yet, else of the main arrival. */
    public Optional<TxHash> shownTxHash() {
        return sighting()
                .map(Sighting::txHash)
                .or(() -> mainArrival().map(arrival -> arrival.transfer().id().txHash()));
    }

    /** Of the same transfer as {@link #shownTxHash}. */
    public Optional<Address> shownSender() {
        return sighting()
                .map(Sighting::from)
                .or(() -> mainArrival().map(arrival -> arrival.transfer().from()));
    }

    /** Its own id, where no provider has given it one. */
    public String providerPaymentId() {
        return Optional.ofNullable(rail().invoice()).map(Invoice::id).orElse(id());
    }

    /** What people quote for the payment or the instruction with this id. */
    public static String referenceOf(String id) {
        return "PAY-" + id.substring(id.length() - 8).toUpperCase(Locale.ROOT);
    }

    public List<Instruction> instructions() {
        return Collections.unmodifiableList(instructions);
    }

    /** Whether an open instruction has reserved money that came out of the escrow. */
    public boolean isPayingOutEscrow() {
        return instructions.stream()
                .anyMatch(instruction ->
                        instruction.isOpen() && instruction.plan().source() == Plan.Source.ESCROW);
    }

    public Map<String, String> metadata() {
        return Collections.unmodifiableMap(metadata);
    }

    /** Admins' reasons, by the version that recorded them. */
    public Map<Long, String> notes() {
        return Collections.unmodifiableMap(notes);
    }

    public Map<String, String> providerDetails() {
        return Collections.unmodifiableMap(providerDetails);
    }

    public int providerNotes() {
        return providerNotes;
    }

    public Optional<Instant> lastWebhookAt() {
        return Optional.ofNullable(lastWebhookAt);
    }

    public Set<Address> payers() {
        return Collections.unmodifiableSet(payers);
    }

    public Dust dust(Asset asset) {
        return dust.getOrDefault(asset, new Dust(asset.zero(), 0));
    }

    public Money awardedToBuyer() {
        return awardedToBuyer;
    }

    public Edits edits() {
        return edits;
    }

    /** Who last wrote a key of the metadata. Imported keys count as the buyer's. */
    public Optional<Party> authorOf(String key) {
        return edits.authorOf(key)
                .or(() ->
                        origin().filter(old -> old.metadata().containsKey(key)).map(old -> Party.BUYER));
    }

    public MadeGood madeGood(Asset asset, Address wallet) {
        return madeGood.getOrDefault(wallet, Map.of()).getOrDefault(asset, new MadeGood(asset.zero(), asset.zero()));
    }

    /** Whether an admin has ever resolved a dispute over it. */
    public boolean wasResolved() {
        return lastRulingVersion > 0;
    }

    /** Whether a dispute has been resolved since {@code stamp}. */
    public boolean wasResolvedSince(Stamp stamp) {
        return lastRulingVersion > stamp.version();
    }

    public int sightings() {
        return sightings;
    }

    public Optional<Address> refundAddress() {
        return Optional.ofNullable(refundAddresses.usual()).map(RefundAddressBook.Stated::address);
    }

    public RefundAddressBook refundAddresses() {
        return refundAddresses;
    }

    public Optional<Address> refundAddressOn(String network) {
        return refundAddresses.on(network).map(RefundAddressBook.Stated::address);
    }

    public Optional<Address> claimedWallet() {
        return Optional.ofNullable(claimedWallet);
    }

    public Optional<TxHash> claimedTxHash() {
        return Optional.ofNullable(claimedTxHash);
    }

    public Optional<Sighting> sighting() {
        return Optional.ofNullable(sighting);
    }

    public Optional<Closure> closure() {
        return Optional.ofNullable(closure);
    }

    public Optional<Dispute> dispute() {
        return Optional.ofNullable(dispute);
    }

    public Optional<Instant> firstSeenAt() {
        return Optional.ofNullable(firstSeenAt);
    }

    public List<Instant> dustBookings() {
        return Collections.unmodifiableList(dustBookings);
    }

    public Optional<Instant> closedAt() {
        return Optional.ofNullable(closedAt);
    }

    public Optional<Instant> fundedAt() {
        return Optional.ofNullable(fundedAt);
    }

    public Optional<Instant> shippedAt() {
        return Optional.ofNullable(shippedAt);
    }

    public Optional<Instant> deliveryAssumedAt() {
        return Optional.ofNullable(deliveryAssumedAt);
    }

    void post(Posting posting, Stamp stamp) {
        Asset asset = posting.amount().asset();
        funds.put(asset, funds(asset).after(posting));
        entries.add(new Entry(stamp, posting));
    }
}
