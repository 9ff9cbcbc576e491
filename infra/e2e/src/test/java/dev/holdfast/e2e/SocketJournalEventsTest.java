package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.api.events.Event;
import dev.holdfast.api.events.JournalEvents;
import dev.holdfast.api.events.Notice;
import dev.holdfast.api.events.Room;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.order.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The events of a real sale's journal, with commits added to it or relabelled. */
class SocketJournalEventsTest {
    private static OrderId orderId;
    private static History<OrderFact> sale;
    private static Payment payment;

    @BeforeAll
    static void sell() {
        Market market = Market.shared();
        Deal deal = market.releasable("80");
        market.sign(deal.release());
        market.settle();
        orderId = OrderId.registered(deal.orderId);
        sale = market.storage().orders().read(orderId.journal());
        payment = sale.replay(new Order(orderId), sale.version()).payment(deal.paymentId);
    }

    @Test
    void laterCommitsChangeNoEarlierEvent() {
        List<Event> all = eventsOf(sale.commits());

        assertThat(all).map(Event::id).hasSizeGreaterThan(10).doesNotHaveDuplicates();
        for (int length = 0; length <= sale.version(); length++) {
            long version = length;
            assertThat(eventsOf(sale.commits().subList(0, length)))
                    .isEqualTo(all.stream()
                            .filter(event -> event.version() <= version)
                            .toList());
        }
    }

    @Test
    void importedHistoryIsSilentAndWhatFollowsItIsNot() {
        long imported = sale.version() - 1;
        List<Commit<OrderFact>> commits = sale.commits().stream()
                .map(commit -> commit.version() > imported
                        ? commit
                        : commit(commit.version(), commit.at(), JournalEvents.IMPORT_SOURCE, commit.decision()))
                .toList();

        assertThat(eventsOf(commits))
                .isNotEmpty()
                .isEqualTo(JournalEvents.ofOrder(orderId, sale.commits()).after(imported));
    }

    @Test
    void aFeeWithdrawalIsToldOnlyToAdmins() {
        Money fee = payment.funds().platformFee();
        Plan plan = new Plan(
                "f".repeat(24),
                payment.id(),
                Plan.Kind.FEE,
                Plan.Method.TELLER,
                Plan.Source.FEES,
                fee,
                payment.asset().zero(),
                new Address(Market.freshAddress()),
                null,
                null,
                null);
        List<Commit<OrderFact>> commits = new ArrayList<>(sale.commits());
        commits.add(commit(
                sale.version() + 1,
                payment.updated().at(),
                "fees",
                Decision.of(
                        new InstructionFact.InstructionCreated(plan),
                        payment.posting(
                                Posting.Type.RESERVATION, Account.PLATFORM_FEE, Account.FEE_WITHDRAWING, fee))));

        assertThat(JournalEvents.ofOrder(orderId, commits).after(sale.version()))
                .map(Event::notice)
                .singleElement()
                .returns("payout-created", Notice::name)
                .returns(List.of(Room.ADMIN), Notice::rooms);
    }

    @Test
    void aProvidersKeyThatACallerStoredBeforeItWasReservedIsNotShown() {
        Order order = sale.replay(new Order(orderId));
        var entries = Map.of("shkeeperData", "\"forged\"", "gift", "\"kept\"");
        Commit<OrderFact> stored = commit(
                sale.version() + 1,
                payment.updated().at(),
                "metadata",
                Decision.of(new PaymentFact.MetadataSet(payment.id(), entries)));
        order.apply(stored.decision(), stored.stamp());

        assertThat(Json.text(PaymentJson.of(order.payment(payment.id()), Actor.SYSTEM)))
                .contains("kept")
                .doesNotContain("forged");
    }

    private static Commit<OrderFact> commit(long version, Instant at, String source, Decision<OrderFact> decision) {
        return new Commit<>(orderId.journal(), version, at, Command.system(source), "", decision, "");
    }

    private static List<Event> eventsOf(List<Commit<OrderFact>> commits) {
        return JournalEvents.ofOrder(orderId, commits).after(0);
    }
}
