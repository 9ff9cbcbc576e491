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
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.memory.Interceptor;
import dev.holdfast.core.memory.MemoryJournal;
import dev.holdfast.simulator.model.CoverageGoal;
import dev.holdfast.simulator.model.Escrow;
import dev.holdfast.simulator.model.ModelAccount;
import dev.holdfast.simulator.model.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One history: random moves under random faults, and then a {@link RecoveryPhase}. */
final class Run {
    record Result(
            int moves, Set<CoverageGoal> reached, @Nullable Failure failure) {}

    private final long seed;
    private final RunContext context;
    private final Faults faults;
    private final Marketplace marketplace;
    private final AddressMoves addresses;
    private final SettingsMoves settings;
    private final Auditing auditing;
    private final Signer signer;

    /** Each move appears as often as its weight. */
    private final List<Move> deck = new ArrayList<>();

    private final Set<String> changedJournals = new LinkedHashSet<>();
    private int moves;

    Run(long seed, Trace trace) {
        this.seed = seed;
        context = new RunContext(seed, trace);

        faults = new Faults(context, this::move);
        Gateway gateway = new Gateway(context, faults);
        marketplace = new Marketplace(context, gateway);
        addresses = new AddressMoves(context, gateway);
        auditing = new Auditing(context, gateway);
        settings = new SettingsMoves(context, gateway, faults, auditing);
        signer = new Signer(context, gateway);
        Stream.of(
                        marketplace.moves(),
                        new UserMoves(context, gateway, marketplace.orders).moves(),
                        addresses.moves(),
                        settings.moves(),
                        auditing.moves(),
                        new CustodianMoves(context, gateway).moves(),
                        new WalletMoves(context, gateway).moves(),
                        new AdminMoves(context, gateway, signer).moves(),
                        signer.moves(),
                        new BackgroundMoves(context, gateway, faults).moves())
                .flatMap(List::stream)
                .forEach(move -> deck.addAll(Collections.nCopies(move.weight(), move)));
    }

    Result play() {
        Set<CoverageGoal> reached = context.reached;
        try {
            context.world.orderJournal().observe(this::judge);
            ((MemoryJournal<SellerFact>) context.world.ports().sellerJournal()).observe(this::judgeSeller);
            marketplace.register(service());
            addresses.register(service());
            // Money that reaches a chain before its poller's first run is from before the deployment.
            service().chains().all().forEach(chain -> service().poller().pass(chain, () -> false));
            context.model.rest();
            context.world.connect(faults);
            context.custodian.misbehave(faults);
            for (int left = context.random.between(30, 90); left > 0; left--) {
                move();
                check();
            }
            faults.landLateWrites();
            check();
            reached = Set.copyOf(context.reached);
            context.world.connect(Interceptor.PERFECT);
            new RecoveryPhase(context, signer, auditing, this::check).run();
            return new Result(moves, reached, null);
        } catch (Violation violation) {
            return new Result(
                    moves, reached, new Failure(seed, violation.kind(), String.valueOf(violation.getMessage())));
        } catch (RuntimeException unexpected) {
            context.note(() -> Stream.of(unexpected.getStackTrace())
                    .map(frame -> "\n  at " + frame)
                    .collect(Collectors.joining("", unexpected.toString(), "")));
            return new Result(moves, reached, new Failure(seed, Violation.Kind.EXCEPTION, unexpected.toString()));
        }
    }

    private void move() {
        moves++;
        boolean made = false;
        while (!made) made = context.random.oneOf(deck).attempt().getAsBoolean();
    }

    private void judge(Commit<OrderFact> commit) {
        commit.decision()
                .facts()
                .forEach(fact -> context.note(() -> "+ " + commit.journal() + " v" + commit.version() + " " + fact));
        changedJournals.add(commit.journal());
        context.model.judge(commit);
    }

    private void judgeSeller(Commit<SellerFact> commit) {
        context.note(() -> "+ " + commit.journal() + " v" + commit.version() + " "
                + commit.decision().facts());
        context.model.sellers().judge(commit);
    }

    /** No fault strikes this instance. */
    private Holdfast service() {
        return context.deployment.instance(0);
    }

    private void check() {
        settings.lookForMove();
        if (!faults.hasLateWrites()) context.model.rest();
        context.model.requireNothingPaidTwice();
        for (String journal : changedJournals) {
            Order order = service().orders().read(OrderId.ofJournal(journal));
            for (Escrow escrow : context.model.escrows()) {
                if (escrow.journal().equals(journal)) compareBooks(escrow, order);
            }
        }
        changedJournals.clear();
    }

    private static void compareBooks(Escrow escrow, Order order) {
        Payment payment = order.findPayment(escrow.id())
                .orElseThrow(
                        () -> new Violation(Violation.Kind.BOOKS_DIFFER, "Payment " + escrow.id() + " has vanished"));
        escrow.balancesByAsset().forEach((asset, balances) -> {
            Funds funds = payment.funds(asset);
            for (ModelAccount account : ModelAccount.values()) {
                Money booked = funds.in(Account.valueOf(account.name()));
                Violation.unless(
                        booked.units().equals(balances.in(account)),
                        Violation.Kind.BOOKS_DIFFER,
                        "%s of %s has %s, and the model says %s",
                        account,
                        escrow.id(),
                        booked,
                        asset.units(balances.in(account)));
            }
        });
    }
}
