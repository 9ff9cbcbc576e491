package dev.holdfast.providers.rails;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Token;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Call;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.order.Route;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutOrder;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.provider.ReferencedTransfer;
import dev.holdfast.providers.requestnetwork.Bill;
import dev.holdfast.providers.requestnetwork.CalldataCheck;
import dev.holdfast.providers.requestnetwork.PaymentReference;
import dev.holdfast.providers.requestnetwork.PaymentSearch;
import dev.holdfast.providers.requestnetwork.ProposedCall;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.requestnetwork.RequestEvent;
import dev.holdfast.providers.requestnetwork.RequestStatus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Request Network. It never holds the money: buyers pay the escrow wallet through its proxy contract, and payouts leave
 * the same way. Its API names transactions and proposes calldata, and neither is believed unchecked.
 */
public final class RequestRail implements PaymentProvider {
    /** The protocol's fee was 5 bps when last published. Calldata that asks for more than this is refused. */
    private static final int MAX_FEE_BPS = 100;

    private static final String PAYMENT_REFERENCE = "paymentReference";

    /** Where buyers pay. */
    public enum Checkout {
        /** On Request Network's page, or with the calldata. The API may accept only its bound destination as payee. */
        HOSTED,
        /** With the calldata only. */
        IN_HOUSE
    }

    private final Chains chains;
    private final Api<RequestClient> api;
    private final Checkout checkout;

    /** Without a {@code client} it takes no new payments, but still recognises its contract's events. */
    public RequestRail(Chains chains, @Nullable Supplier<RequestClient> client, Checkout checkout) {
        this.chains = chains;
        this.api = new Api<>(Provider.REQUEST_NETWORK, client);
        this.checkout = checkout;
    }

    @Override
    public Provider id() {
        return Provider.REQUEST_NETWORK;
    }

    @Override
    public boolean hasApi() {
        return api.isConfigured();
    }

    @Override
    public Asset assetOf(String network, String token) {
        if (!hasApi()) throw Providers.notConfigured(id());
        Asset asset = chains.asset(network, token);
        if (!Bill.isSupported(tokenOf(asset)))
            throw Refusal.badInput("unsupported_currency", "token", "Request Network does not carry " + asset);
        return asset;
    }

    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        Bill bill = bill(order);
        RequestClient.Created created = api.call(client -> client.createRequest(bill));
        return payIn(bill, created.requestId(), created.paymentReference(), Map.of());
    }

    @Override
    public Optional<PayIn> createHostedPaymentLink(PayIn.Order order) {
        Bill bill = bill(order);
        if (checkout != Checkout.HOSTED || !bill.chain().hostedPages()) return Optional.empty();
        RequestClient.SecurePayment page = api.call(client -> client.createSecurePayment(bill, Optional.empty()));
        PaymentReference reference = api.call(client -> client.status(page.requestId()))
                .flatMap(RequestStatus::paymentReference)
                .orElseThrow(() -> Refusal.badGateway(
                        "provider_refused", "Request Network gave no payment reference for its page"));
        return Optional.of(payIn(
                bill,
                page.requestId(),
                reference,
                Map.of("securePaymentUrl", page.url(), "securePaymentToken", page.token())));
    }

    @Override
    public PayInStatus getPayInStatus(Payment payment) {
        Invoice invoice = requireNonNull(payment.rail().invoice());
        Optional<RequestStatus> found = api.call(client -> client.status(invoice.id()));
        if (found.isEmpty()) return PayInStatus.UNKNOWN;
        RequestStatus status = found.get();
        // The API promises neither reference. The id is the one that it gave for ours, so only another is a mismatch.
        boolean ours = status.merchantReference().map(payment.id()::equals).orElse(true);
        boolean sameReference = status.paymentReference()
                .map(reference -> reference.topic().equals(invoice.reference()))
                .orElse(true);
        return new PayInStatus(ours && sameReference, status.paid(), Map.of(), reports(status.txHash().stream()));
    }

    @Override
    public List<PayInStatus.Report> searchProviderPayments(Payment payment) {
        String requestId = requireNonNull(payment.rail().invoice()).id();
        return reports(api.call(client -> client.searchAll(PaymentSearch.byRequestId(requestId))).stream()
                .flatMap(row -> row.txHash().stream()));
    }

    @Override
    public Notice handleProviderWebhook(byte[] body) {
        RequestEvent event = RequestEvent.parse(body);
        if (event instanceof RequestEvent.Paid paid) {
            return new Notice.AboutPayIn(
                    paid.name(),
                    paid.requestId(),
                    new PayInStatus(
                            true,
                            paid.inFull(),
                            Map.of("status", paid.inFull() ? "confirmed" : "partial"),
                            reports(paid.txHash().stream())));
        }
        // One attempt failed and the request can still be paid, so it is noted and closes nothing.
        if (event instanceof RequestEvent.Failed failed) {
            return new Notice.AboutPayIn(
                    failed.name(),
                    failed.requestId(),
                    new PayInStatus(
                            true,
                            false,
                            Map.of("lastFailure", failed.subStatus().orElse("failed")),
                            List.of()));
        }
        String reason = event instanceof RequestEvent.Unrecognized unrecognized
                ? unrecognized.reason()
                : "It reports no payment to us";
        return new Notice.Noise(event.name(), event.subject().orElse(null), reason);
    }

    @Override
    public List<ReferencedTransfer> referencesIn(Network network, Receipt receipt) {
        return ProxyTransfers.in(network, receipt);
    }

    @Override
    public Optional<Route> createReleaseInstruction(PayoutOrder order) {
        Bill bill = new Bill(tokenOf(order.amount().asset()), order.recipient(), order.amount(), order.instructionId());
        RequestClient.Payout payout = api.call(client -> client.createPayout(bill, order.payer()));
        PaymentReference reference = payout.paymentReference();
        CalldataCheck.Passed checked = check(payout.calls(), bill, order.payer(), reference);
        return Optional.of(
                new Route(payout.requestId(), reference.value(), reference.topic(), checked.fee(), calls(checked)));
    }

    @Override
    public List<Call> createBatch(List<Instruction> instructions) {
        Asset asset = instructions.get(0).plan().asset();
        Address payer = instructions.get(0).payment().rail().escrowWallet();
        List<Plan> plans = instructions.stream().map(Instruction::plan).toList();
        List<ProposedCall> proposed = api.call(client -> client.batchCalls(
                plans.stream()
                        .map(plan -> requireNonNull(plan.route()).requestId())
                        .toList(),
                payer));
        List<CalldataCheck.Item> items = plans.stream()
                .map(plan -> new CalldataCheck.Item(plan.recipient(), plan.netAmount(), referenceOf(plan)))
                .toList();
        CalldataCheck.Passed checked = require(CalldataCheck.of(
                proposed,
                new CalldataCheck.Expected(
                        tokenOf(asset), payer, items, asset.sum(plans.stream().map(Plan::providerFee)))));
        if (plans.stream()
                .anyMatch(plan ->
                        requireNonNull(checked.fees().get(referenceOf(plan))).exceeds(plan.providerFee()))) {
            throw Refusal.badGateway(
                    "bad_calldata", "Request Network's batch asks a higher fee than an instruction has reserved");
        }
        return calls(checked);
    }

    @Override
    public PayoutStatus getPayoutStatus(Instruction instruction) {
        String requestId = requireNonNull(instruction.plan().route()).requestId();
        return reports(api.call(client -> client.status(requestId)).flatMap(RequestStatus::txHash).stream()).stream()
                .<PayoutStatus>map(report -> new PayoutStatus.Sent(report.txHash(), false))
                .findFirst()
                .orElse(new PayoutStatus.Pending());
    }

    private PayIn payIn(Bill bill, String requestId, PaymentReference reference, Map<String, String> page) {
        CalldataCheck.Passed checked = check(
                api.call(client -> client.payCalls(requestId, Optional.empty(), Optional.empty())),
                bill,
                Address.ZERO,
                reference);
        Map<String, String> details = new TreeMap<>(page);
        details.putAll(Map.of(
                "requestId",
                requestId,
                PAYMENT_REFERENCE,
                reference.value(),
                "merchantReference",
                bill.merchantReference(),
                "feeOnTop",
                checked.fee().plain()));
        Address feeAddress = checked.fee().isPositive() ? checked.feeAddress() : null;
        return new PayIn(
                Custody.ESCROW_WALLET,
                bill.payee(),
                new Invoice(requestId, null, reference.topic(), feeAddress, calls(checked), false, details));
    }

    private Bill bill(PayIn.Order order) {
        Asset asset = order.amount().asset();
        return new Bill(tokenOf(asset), chains.of(asset).network().escrowWallet(), order.amount(), order.paymentId());
    }

    private Token tokenOf(Asset asset) {
        return chains.of(asset).network().token(asset.token());
    }

    private static CalldataCheck.Passed check(
            List<ProposedCall> calls, Bill bill, Address payer, PaymentReference reference) {
        List<CalldataCheck.Item> items = List.of(new CalldataCheck.Item(bill.payee(), bill.amount(), reference));
        return require(CalldataCheck.of(
                calls,
                new CalldataCheck.Expected(
                        bill.token(), payer, items, bill.amount().bpsRoundedDown(MAX_FEE_BPS))));
    }

    private static CalldataCheck.Passed require(CalldataCheck check) {
        if (check instanceof CalldataCheck.Passed passed) return passed;
        throw Refusal.badGateway(
                "bad_calldata", "Request Network's calldata was refused: " + ((CalldataCheck.Refused) check).detail());
    }

    private static List<Call> calls(CalldataCheck.Passed checked) {
        return checked.transactions().stream()
                .map(transaction -> new Call(transaction.to(), transaction.data()))
                .toList();
    }

    private static PaymentReference referenceOf(Plan plan) {
        return new PaymentReference(requireNonNull(plan.route()).paymentReference());
    }

    /** The API's documents disagree on the unit of its amounts, so only hashes are taken from it. */
    private static List<PayInStatus.Report> reports(Stream<String> hashes) {
        return hashes.flatMap(hash -> TxHash.parse(hash).stream())
                .filter(TxHash::isEvm)
                .distinct()
                .map(hash -> new PayInStatus.Report(hash, null, PayInStatus.Depth.MINED, null))
                .toList();
    }
}
