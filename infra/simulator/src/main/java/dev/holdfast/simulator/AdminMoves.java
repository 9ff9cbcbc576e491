package dev.holdfast.simulator;

import static dev.holdfast.simulator.Gateway.answer;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.escrow.Adjustment;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.payout.PayoutRequest;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.ModelAccount;
import dev.holdfast.simulator.model.Payout;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What admins do, rightly or wrongly. */
final class AdminMoves {
    private final RunContext context;
    private final SeededRandom random;
    private final Gateway gateway;
    private final Signer signer;
    private final int plainPercent;

    AdminMoves(RunContext context, Gateway gateway, Signer signer) {
        this.context = context;
        this.random = context.random;
        this.gateway = gateway;
        this.signer = signer;
        this.plainPercent = random.oneOf(List.of(0, 50, 95));
    }

    List<Move> moves() {
        return Stream.concat(routine().stream(), careless().stream()).toList();
    }

    /** After a ruling, with nothing but the defaults, or on an old instruction that is still in the list. */
    private List<Move> careless() {
        return context.with(
                Feature.QUARRELS,
                context.onPayment(
                        8,
                        escrow -> escrow.isFunded() && escrow.has(ModelAccount.HELD),
                        escrow -> payOut(escrow, Plan.Kind.REFUND, null, escrow.asset())),
                context.onPayment(15, Escrow::isDisputed, this::resolve),
                context.onPayment(
                        10,
                        escrow -> escrow.wasRuledOn()
                                && (escrow.has(ModelAccount.RELEASABLE) || escrow.has(ModelAccount.SURPLUS)),
                        escrow -> ask(escrow, PayoutRequest.all(Plan.Kind.REFUND))),
                context.onPayout(
                        10, payout -> payout.isOverruled() && payout.stage() == Payout.Stage.FREED, this::retry));
    }

    private List<Move> routine() {
        return List.of(
                context.onPayment(
                        16,
                        escrow -> escrow.has(ModelAccount.RELEASABLE),
                        escrow -> payOut(escrow, Plan.Kind.RELEASE, null, escrow.asset())),
                context.onPayment(
                        4,
                        escrow -> escrow.isFunded()
                                && (escrow.has(ModelAccount.HELD) || escrow.has(ModelAccount.RELEASABLE)),
                        escrow -> payOut(escrow, Plan.Kind.REFUND, Plan.Source.ESCROW, escrow.asset())),
                context.onPayment(
                        5,
                        escrow -> !escrow.assetsIn(ModelAccount.SURPLUS).isEmpty(),
                        escrow -> random.onOneOf(
                                escrow.assetsIn(ModelAccount.SURPLUS),
                                asset -> payOut(escrow, Plan.Kind.REFUND, Plan.Source.SURPLUS, asset))),
                context.onPayment(2, escrow -> escrow.has(ModelAccount.PLATFORM_FEE), this::withdrawFees),
                context.onPayment(5, Escrow::isDisputed, this::resolve),
                context.onPayment(
                        3,
                        escrow -> !escrow.isFunded()
                                && (escrow.has(ModelAccount.SURPLUS) || escrow.has(ModelAccount.BLOCKED)),
                        escrow -> accept(escrow, null)),
                context.onPayment(
                        3,
                        escrow -> escrow.isDirect() && !escrow.isFunded(),
                        escrow -> random.onOneOf(context.hashes, hash -> accept(escrow, hash))),
                context.onPayment(1, escrow -> escrow.has(ModelAccount.BLOCKED), this::unblock),
                context.onPayout(12, payout -> payout.stage() == Payout.Stage.WAITING, this::approve),
                context.onPayout(
                        5,
                        Payout::isOpen,
                        payout -> gateway.request(
                                context.adminFor(payout.escrow()),
                                "cancels " + payout.id(),
                                (service, command) ->
                                        answer(service.payouts().cancel(command, payout.id(), "Second thoughts")))),
                context.onPayout(3, payout -> payout.stage() != Payout.Stage.PAID, this::retry),
                context.onPayout(
                        2,
                        payout ->
                                payout.stage() == (payout.isCustodial() ? Payout.Stage.UNCLEAR : Payout.Stage.WITHDRAWN)
                                        && payout.plan().method() != Plan.Method.TELLER,
                        this::override),
                context.onPayout(
                        6, payout -> payout.isOpen() && !signer.hashes().isEmpty(), this::confirm));
    }

    private void payOut(Escrow escrow, Plan.Kind kind, Plan.@Nullable Source source, Asset asset) {
        Plan.Method method = escrow.isCustodial() && random.percent(95)
                ? Plan.Method.SHKEEPER
                : random.percent(plainPercent) ? Plan.Method.ADMIN_WALLET : Plan.Method.TELLER;
        BigDecimal amount = random.percent(35)
                ? null
                : random.oneOf(List.of(new BigDecimal("25"), new BigDecimal("25"), new BigDecimal("60")));
        ask(escrow, new PayoutRequest(kind, method, amount, source, asset.network(), asset.token(), null, "As agreed"));
    }

    private void ask(Escrow escrow, PayoutRequest request) {
        boolean forBatch = escrow.isCustodial() && random.percent(20);
        gateway.request(
                context.adminFor(escrow),
                (forBatch ? "holds " : "asks for ") + request + " from " + escrow.id(),
                (service, command) -> {
                    context.model.hear(command, request);
                    return answer(
                            forBatch
                                    ? service.payouts().hold(command, escrow.id(), request)
                                    : service.payouts().create(command, escrow.id(), request));
                });
    }

    private void retry(Payout payout) {
        if (payout.isOverruled()) context.reached.add(CoverageGoal.RETRY_TRIED_AFTER_RULING);
        gateway.request(
                context.adminFor(payout.escrow()),
                "retries " + payout.id(),
                (service, command) -> answer(service.payouts().retry(command, payout.id())));
    }

    private void withdrawFees(Escrow escrow) {
        List<OrderId> candidates =
                escrow.has(ModelAccount.PLATFORM_FEE) ? List.of(OrderId.ofJournal(escrow.journal())) : List.of();
        gateway.request(
                context.adminFor(escrow),
                "withdraws the fees of " + candidates,
                (service, command) -> service.fees().withdraw(command, escrow.asset(), candidates).stream()
                        .map(Gateway::answer)
                        .toList()
                        .toString());
    }

    private void resolve(Escrow escrow) {
        Money disputed = escrow.asset().units(escrow.balances().in(ModelAccount.DISPUTED));
        Money forSeller = disputed.bpsRoundedDown(random.oneOf(List.of(0, 5_000, 10_000)));
        gateway.request(
                context.adminFor(escrow),
                "awards " + forSeller + " of " + escrow.id() + " to the seller",
                (service, command) -> answer(service.escrows()
                        .resolve(
                                command,
                                escrow.id(),
                                forSeller.wholeTokens(),
                                disputed.minus(forSeller).wholeTokens(),
                                "Heard both")));
    }

    private void accept(Escrow escrow, @Nullable TxHash hash) {
        gateway.request(
                context.adminFor(escrow),
                "accepts " + requireNonNullElse(hash, "what came") + " for " + escrow.id(),
                (service, command) -> answer(service.escrows().accept(command, escrow.id(), hash, "Good enough")));
    }

    private void unblock(Escrow escrow) {
        Money blocked = escrow.asset().units(escrow.balances().in(ModelAccount.BLOCKED));
        Adjustment adjustment =
                new Adjustment(Account.BLOCKED, Account.SURPLUS, blocked.wholeTokens(), null, null, "Cleared");
        gateway.request(
                context.adminFor(escrow),
                "unblocks " + escrow.id(),
                (service, command) -> answer(service.escrows().adjust(command, escrow.id(), adjustment)));
    }

    private void approve(Payout payout) {
        Actor first = context.adminFor(payout.escrow());
        gateway.request(
                first.id().equals(payout.creator()) ? context.adminFor(payout.escrow()) : first,
                "approves " + payout.id(),
                (service, command) -> answer(service.payouts().approve(command, payout.id())));
    }

    /** An override is the admins' word that the payout was not signed or sent and never will be. These admins keep it. */
    private void override(Payout payout) {
        if (!(payout.isCustodial()
                ? context.custodian.promiseNeverToSend(payout.id())
                : signer.promiseNeverToSign(payout.id()))) return;
        gateway.request(
                context.adminFor(payout.escrow()),
                "overrides " + payout.id(),
                (service, command) -> answer(service.payouts().override(command, payout.id(), "Never signed")));
    }

    /** Often with the hash of another payout. */
    private void confirm(Payout payout) {
        List<TxHash> hashes = signer.hashes();
        Plan plan = payout.plan();
        random.onOneOf(
                hashes.subList(Math.max(0, hashes.size() - 3), hashes.size()),
                hash -> gateway.request(
                        context.adminFor(payout.escrow()),
                        "confirms " + hash + " for " + plan.paymentId(),
                        (service, command) ->
                                answer(service.confirmations().confirm(command, plan.paymentId(), plan.kind(), hash))));
    }
}
