package dev.holdfast.simulator;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.Pot;
import dev.holdfast.simulator.model.Situation;
import dev.holdfast.simulator.model.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One history: random moves under random faults, and then a {@link WindDown}. */
final class Run {
    record Result(
            int moves, Set<Situation> reached, @Nullable Failure failure) {}

    private final long seed;
    private final Stage stage;
    private final Faults faults;
    private final Shoppers shoppers;
    private final Signer signer;

    /** Each move appears as often as its weight. */
    private final List<Move> deck = new ArrayList<>();

    private final Holdfast service;
    private final Set<String> changedJournals = new LinkedHashSet<>();
    private int moves;

    Run(long seed, Trace trace) {
        this.seed = seed;
        stage = new Stage(seed, trace);
        service = Holdfast.on(stage.world.ports(), stage.policy);
        faults = new Faults(stage, this::move);
        Gateway gateway = new Gateway(stage, faults);
        shoppers = new Shoppers(stage, gateway);
        signer = new Signer(stage, gateway);
        Stream.of(
                        shoppers.moves(),
                        new Admins(stage, gateway, signer).moves(),
                        signer.moves(),
                        new Background(stage, gateway, faults).moves())
                .flatMap(List::stream)
                .forEach(move -> deck.addAll(Collections.nCopies(move.weight(), move)));
    }

    Result play() {
        Set<Situation> reached = stage.reached;
        try {
            stage.world.orderJournal().observe(this::judge);
            shoppers.register(service);
            stage.world.connect(faults);
            for (int left = stage.dice.between(30, 90); left > 0; left--) {
                move();
                check();
            }
            faults.landLateWrites();
            reached = Set.copyOf(stage.reached);
            stage.world.connect(Interceptor.PERFECT);
            new WindDown(stage, service, signer, this::check).run();
            return new Result(moves, reached, null);
        } catch (Violation violation) {
            return new Result(
                    moves, reached, new Failure(seed, violation.kind(), String.valueOf(violation.getMessage())));
        } catch (RuntimeException unexpected) {
            stage.note(() -> Stream.of(unexpected.getStackTrace())
                    .map(frame -> "\n  at " + frame)
                    .collect(Collectors.joining("", unexpected.toString(), "")));
            return new Result(moves, reached, new Failure(seed, Violation.Kind.EXCEPTION, unexpected.toString()));
        }
    }

    private void move() {
        moves++;
        boolean made = false;
        while (!made) made = stage.dice.oneOf(deck).attempt().getAsBoolean();
    }

    private void judge(Commit<OrderFact> commit) {
        commit.decision()
                .facts()
                .forEach(fact -> stage.note(() -> "+ " + commit.journal() + " v" + commit.version() + " " + fact));
        changedJournals.add(commit.journal());
        stage.model.judge(commit);
    }

    private void check() {
        stage.model.requireNothingPaidTwice();
        for (String journal : changedJournals) {
            Order order = service.orders().read(OrderId.ofJournal(journal));
            for (Escrow escrow : stage.model.escrows()) {
                if (escrow.journal().equals(journal)) compareBooks(escrow, order);
            }
        }
        changedJournals.clear();
    }

    private static void compareBooks(Escrow escrow, Order order) {
        Payment payment = order.findPayment(escrow.id())
                .orElseThrow(
                        () -> new Violation(Violation.Kind.BOOKS_DIFFER, "Payment " + escrow.id() + " has vanished"));
        escrow.purses().forEach((asset, purse) -> {
            Funds funds = payment.funds(asset);
            for (Pot pot : Pot.values()) {
                Money booked = funds.in(Account.valueOf(pot.name()));
                Violation.unless(
                        booked.units().equals(purse.in(pot)),
                        Violation.Kind.BOOKS_DIFFER,
                        "%s of %s has %s, and the model says %s",
                        pot,
                        escrow.id(),
                        booked,
                        asset.units(purse.in(pot)));
            }
        });
    }
}
