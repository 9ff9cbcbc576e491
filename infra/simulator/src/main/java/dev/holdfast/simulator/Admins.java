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
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Payout;
import dev.holdfast.simulator.model.Pot;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What admins do, rightly or wrongly. */
final class Admins {
    private final Stage stage;
    private final Dice dice;
    private final Gateway gateway;
    private final Signer signer;
    private final int plainPercent;

    Admins(Stage stage, Gateway gateway, Signer signer) {
        this.stage = stage;
        this.dice = stage.dice;
        this.gateway = gateway;
        this.signer = signer;
        this.plainPercent = dice.oneOf(List.of(0, 50, 95));
    }

    List<Move> moves() {
        return List.of(
                onPayment(
                        16,
                        escrow -> escrow.has(Pot.RELEASABLE),
                        escrow -> payOut(escrow, Plan.Kind.RELEASE, null, escrow.asset())),
                onPayment(
                        4,
                        escrow -> escrow.isFunded() && (escrow.has(Pot.HELD) || escrow.has(Pot.RELEASABLE)),
                        escrow -> payOut(escrow, Plan.Kind.REFUND, Plan.Source.ESCROW, escrow.asset())),
                onPayment(
                        5,
                        escrow -> !assetsIn(escrow, Pot.SURPLUS).isEmpty(),
                        escrow -> dice.onOneOf(
                                assetsIn(escrow, Pot.SURPLUS),
                                asset -> payOut(escrow, Plan.Kind.REFUND, Plan.Source.SURPLUS, asset))),
                onPayment(2, escrow -> escrow.has(Pot.PLATFORM_FEE), this::withdrawFees),
                onPayment(5, Escrow::isDisputed, this::resolve),
                onPayment(
                        3,
                        escrow -> !escrow.isFunded() && (escrow.has(Pot.SURPLUS) || escrow.has(Pot.BLOCKED)),
                        escrow -> accept(escrow, null)),
                onPayment(
                        3,
                        escrow -> escrow.isDirect() && !escrow.isFunded(),
                        escrow -> dice.onOneOf(stage.hashes, hash -> accept(escrow, hash))),
                onPayment(1, escrow -> escrow.has(Pot.BLOCKED), this::unblock),
                onPayout(12, payout -> payout.stage() == Payout.Stage.WAITING, this::approve),
                onPayout(
                        5,
                        Payout::isOpen,
                        payout -> gateway.request(
                                anyAdmin(),
                                "cancels " + payout.id(),
                                (service, command) ->
                                        answer(service.payouts().cancel(command, payout.id(), "Second thoughts")))),
                onPayout(
                        3,
                        payout -> payout.stage() != Payout.Stage.PAID,
                        payout -> gateway.request(
                                anyAdmin(),
                                "retries " + payout.id(),
                                (service, command) -> answer(service.payouts().retry(command, payout.id())))),
                onPayout(2, payout -> payout.isPlain() && payout.stage() == Payout.Stage.WITHDRAWN, this::override),
                onPayout(6, payout -> payout.isOpen() && !signer.hashes().isEmpty(), this::confirm));
    }

    static List<Asset> assetsIn(Escrow escrow, Pot pot) {
        return escrow.purses().entrySet().stream()
                .filter(purse -> purse.getValue().has(pot))
                .map(Map.Entry::getKey)
                .toList();
    }

    private Move onPayment(int weight, Predicate<Escrow> suitable, Consumer<Escrow> act) {
        return new Move(weight, () -> dice.onOneOf(stage.model.escrows(), suitable, act));
    }

    private Move onPayout(int weight, Predicate<Payout> suitable, Consumer<Payout> act) {
        return new Move(weight, () -> dice.onOneOf(stage.model.payouts(), suitable, act));
    }

    private void payOut(Escrow escrow, Plan.Kind kind, Plan.@Nullable Source source, Asset asset) {
        Plan.Method method = dice.percent(plainPercent) ? Plan.Method.ADMIN_WALLET : Plan.Method.TELLER;
        BigDecimal amount = dice.percent(35)
                ? null
                : dice.oneOf(List.of(new BigDecimal("25"), new BigDecimal("25"), new BigDecimal("60")));
        PayoutRequest request =
                new PayoutRequest(kind, method, amount, source, asset.network(), asset.token(), null, "As agreed");
        gateway.request(
                anyAdmin(),
                "asks for a " + method + " " + kind + " of " + requireNonNullElse(amount, "all") + " from "
                        + escrow.id(),
                (service, command) -> answer(service.payouts().create(command, escrow.id(), request)));
    }

    private void withdrawFees(Escrow escrow) {
        List<OrderId> candidates =
                escrow.has(Pot.PLATFORM_FEE) ? List.of(OrderId.ofJournal(escrow.journal())) : List.of();
        gateway.request(
                anyAdmin(),
                "withdraws the fees of " + candidates,
                (service, command) -> service.fees().withdraw(command, escrow.asset(), candidates).stream()
                        .map(Gateway::answer)
                        .toList()
                        .toString());
    }

    private void resolve(Escrow escrow) {
        Money disputed = escrow.asset().units(escrow.purse().in(Pot.DISPUTED));
        Money forSeller = disputed.bpsRoundedDown(dice.oneOf(List.of(0, 5_000, 10_000)));
        gateway.request(
                anyAdmin(),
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
                anyAdmin(),
                "accepts " + requireNonNullElse(hash, "what came") + " for " + escrow.id(),
                (service, command) -> answer(service.escrows().accept(command, escrow.id(), hash, "Good enough")));
    }

    private void unblock(Escrow escrow) {
        Money blocked = escrow.asset().units(escrow.purse().in(Pot.BLOCKED));
        Adjustment adjustment =
                new Adjustment(Account.BLOCKED, Account.SURPLUS, blocked.wholeTokens(), null, null, "Cleared");
        gateway.request(
                anyAdmin(),
                "unblocks " + escrow.id(),
                (service, command) -> answer(service.escrows().adjust(command, escrow.id(), adjustment)));
    }

    private void approve(Payout payout) {
        gateway.request(
                dice.percent(85) ? Stage.adminOtherThan(payout.creator()) : anyAdmin(),
                "approves " + payout.id(),
                (service, command) -> answer(service.payouts().approve(command, payout.id())));
    }

    /** An override is the admins' word that the payout was not signed and never will be. These admins keep it. */
    private void override(Payout payout) {
        if (!signer.promiseNeverToSign(payout.id())) return;
        gateway.request(
                anyAdmin(),
                "overrides " + payout.id(),
                (service, command) -> answer(service.payouts().override(command, payout.id(), "Never signed")));
    }

    /** Often with the hash of another payout. */
    private void confirm(Payout payout) {
        List<TxHash> hashes = signer.hashes();
        Plan plan = payout.plan();
        dice.onOneOf(
                hashes.subList(Math.max(0, hashes.size() - 3), hashes.size()),
                hash -> gateway.request(
                        anyAdmin(),
                        "confirms " + hash + " for " + plan.paymentId(),
                        (service, command) ->
                                answer(service.confirmations().confirm(command, plan.paymentId(), plan.kind(), hash))));
    }

    private Actor anyAdmin() {
        return dice.oneOf(Stage.ADMINS);
    }
}
