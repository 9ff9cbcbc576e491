package dev.holdfast.simulator;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.memory.Blockchain;
import dev.holdfast.core.memory.Call;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.memory.Transaction;
import dev.holdfast.core.memory.World;
import dev.holdfast.core.port.provider.Dispatch;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayIn;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.port.provider.PaymentProvider;
import dev.holdfast.core.port.provider.PayoutStatus;
import dev.holdfast.simulator.model.Model;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A provider like SHKeeper. Each invoice has an address, and the money stays in the custodian's own wallet. It pays each
 * time that it is asked, and does not always say whether it has.
 */
final class Custodian implements PaymentProvider {
    private static final Address WALLET = Networks.address("custodian");

    private final World world;
    private final Model model;
    private final SeededRandom random;

    /** Racing checkouts can ask for one invoice on several chains. */
    private final Map<String, Set<Blockchain>> invoices = new HashMap<>();

    private final Map<String, Transaction> payouts = new LinkedHashMap<>();
    private final Map<Asset, Money> spent = new HashMap<>();
    private final Set<String> forsworn = new HashSet<>();
    private Interceptor network = Interceptor.PERFECT;
    private boolean isErratic;
    boolean isOffline;

    Custodian(World world, Model model, SeededRandom random) {
        this.world = world;
        this.model = model;
        this.random = random;
    }

    void misbehave(Interceptor faults) {
        network = faults;
        isErratic = true;
    }

    /** It also sends again whatever a reorg has dropped. */
    void recover() {
        network = Interceptor.PERFECT;
        isErratic = false;
        isOffline = false;
        for (Transaction payout : payouts.values()) {
            if (payout.calls().get(0) instanceof Call.Send send)
                chainOf(send.amount().asset()).broadcast(payout);
        }
    }

    /** What admins make sure of before they override. False if it is too late for that. */
    boolean promiseNeverToSend(String instructionId) {
        if (payouts.containsKey(instructionId)) return false;
        forsworn.add(instructionId);
        return true;
    }

    boolean hasSent(String instructionId) {
        return payouts.containsKey(instructionId);
    }

    Notice callbackFor(String invoiceId) {
        return new Notice.AboutPayIn("paid", invoiceId, status(invoiceId, true));
    }

    @Override
    public Provider id() {
        return Provider.SHKEEPER;
    }

    @Override
    public boolean hasApi() {
        return true;
    }

    @Override
    public boolean knowsNetwork(String name) {
        return name.equals(RunContext.UNREAD.name());
    }

    @Override
    public boolean canPay(String name, Address address) {
        return knowsNetwork(name);
    }

    @Override
    public Asset assetOf(String name, String token) {
        return world.chain(name).truth().network().token(token).asset();
    }

    @Override
    public Optional<BigDecimal> priceOf(Asset asset) {
        ask("provider.priceOf");
        return Optional.of(BigDecimal.ONE);
    }

    @Override
    public PayIn createPayInIntent(PayIn.Order order) {
        ask("provider.createInvoice");
        String id = order.paymentId();
        invoices.computeIfAbsent(id, first -> new LinkedHashSet<>())
                .add(chainOf(order.amount().asset()));
        return new PayIn(
                Custody.SHKEEPER,
                addressOf(id),
                new Invoice("invoice-" + id, null, null, null, List.of(), !order.weReadIt(), Map.of()));
    }

    @Override
    public PayInStatus getPayInStatus(Payment payment) {
        return getInvoiceStatus(payment.id());
    }

    @Override
    public PayInStatus getInvoiceStatus(String externalId) {
        ask("provider.invoiceStatus");
        return invoices.containsKey(externalId) ? status(externalId, false) : PayInStatus.UNKNOWN;
    }

    @Override
    public Optional<Money> balanceOf(Asset asset) {
        ask("provider.balanceOf");
        Blockchain chain = chainOf(asset);
        Money received =
                asset.sum(invoices.keySet().stream().map(id -> chain.balance(asset, addressOf(id), chain.head())));
        return Optional.of(received.above(spent.getOrDefault(asset, asset.zero())));
    }

    /** The caller can die on the way there or on the way back. */
    @Override
    public Dispatch send(List<Instruction> instructions) {
        network.read("provider.send");
        if (isOffline || errs(8)) return new Dispatch.Refused("Not now");
        if (errs(12) || instructions.stream().map(Instruction::id).anyMatch(forsworn::contains))
            return new Dispatch.Unclear("The request was lost");
        instructions.forEach(this::pay);
        network.read("provider.answer");
        return errs(15) ? new Dispatch.Unclear("The answer was lost") : new Dispatch.Accepted("task-" + payouts.size());
    }

    @Override
    public PayoutStatus getPayoutStatus(Instruction instruction) {
        ask("provider.payoutStatus");
        Transaction payout = payouts.get(instruction.id());
        if (payout == null) return new PayoutStatus.Absent();
        if (errs(8)) return new PayoutStatus.Troubled("The task failed, perhaps after sending");
        if (errs(8)) return new PayoutStatus.Pending();
        return new PayoutStatus.Sent(
                payout.hash(),
                chainOf(instruction.plan().asset()).receipt(payout.hash()).isPresent());
    }

    private void pay(Instruction instruction) {
        model.judgeSent(instruction.id());
        Money amount = instruction.plan().netAmount();
        Blockchain chain = chainOf(amount.asset());
        Transaction payout = chain.sign(
                WALLET, null, List.of(new Call.Send(WALLET, instruction.plan().recipient(), amount)));
        payouts.put(instruction.id(), payout);
        spent.merge(amount.asset(), amount, Money::plus);
        chain.broadcast(payout);
        if (knowsNetwork(amount.asset().network())) chain.mineToFinality();
    }

    /** Only a callback says how deep a deposit is, and when it came. */
    private PayInStatus status(String invoiceId, boolean isCallback) {
        Address address = addressOf(invoiceId);
        List<PayInStatus.Report> deposits = new ArrayList<>();
        for (Blockchain chain : requireNonNull(invoices.get(invoiceId))) {
            for (Transfer transfer : chain.transfers(0, chain.head())) {
                if (!transfer.to().equals(address)) continue;
                long block = transfer.blockNumber();
                deposits.add(new PayInStatus.Report(
                        transfer.id().txHash(),
                        transfer.amount(),
                        isCallback && block <= chain.finalized() ? PayInStatus.Depth.DEEP : PayInStatus.Depth.MINED,
                        isCallback ? chain.block(block).time() : null));
            }
        }
        return new PayInStatus(true, false, Map.of(), deposits);
    }

    private void ask(String call) {
        network.read(call);
        if (isOffline) throw Refusal.tryAgain(Refusal.PROVIDER_UNAVAILABLE, "The custodian is offline");
    }

    private boolean errs(int percent) {
        return isErratic && random.percent(percent);
    }

    private Blockchain chainOf(Asset asset) {
        return world.chain(asset.network()).truth();
    }

    private static Address addressOf(String invoiceId) {
        return new Address("0xcccccccccccccccc" + invoiceId);
    }
}
