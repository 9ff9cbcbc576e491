package dev.holdfast.fanout;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.SQSBatchResponse;
import com.amazonaws.services.lambda.runtime.events.SQSEvent;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.order.PaymentState;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.fanout.sockets.SocketRequests;
import dev.holdfast.fanout.sockets.TestConnections;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.runtime.priming.SampleOrder;
import dev.holdfast.servers.Dynalite;
import dev.holdfast.servers.EmptyTables;
import dev.holdfast.store.dynamo.StoredJson;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.views.Page;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Scope;
import dev.holdfast.store.views.Tally;
import dev.holdfast.store.views.Views;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Sellers' journals stand in for most, since each of their commits is exactly one event. */
class FollowerHandlerTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final AtomicInteger SERIAL = new AtomicInteger();
    private static Dynalite dynalite;
    private static ManagementApi gateway;
    private static Map<String, String> environment;
    private static Wiring wiring;

    private final String seller = "seller-" + SERIAL.incrementAndGet();
    private final String phone = seller + "-phone";
    private final String laptop = seller + "-laptop";

    @BeforeAll
    static void start() throws IOException {
        dynalite = Dynalite.inMemory();
        gateway = new ManagementApi();
        environment = Invocations.environment(Map.of(
                "AWS_ENDPOINT_URL_DYNAMODB", dynalite.url().toString(),
                "WEBSOCKET_URL", gateway.socketUrl(),
                "JOURNAL_TABLE", "journal",
                "KEYS_TABLE", "keys",
                "VIEWS_TABLE", "views"));
        wiring = new Wiring(environment, at(0));
        EmptyTables.createJournal(wiring.aws().dynamo(), "journal");
        EmptyTables.createRows(wiring.aws().dynamo(), "views");
    }

    @AfterAll
    static void stop() {
        gateway.close();
        dynalite.close();
    }

    @Test
    void gapsReorderingAndDuplicatesInTheQueueStillGiveEachEventOnceAndInOrder() {
        connect(phone, seller);
        commit(seller, 3);

        assertThat(consume(0, pointer(seller, 3), pointer(seller, 3))).isEmpty();
        assertThat(consume(0, pointer(seller, 1))).isEmpty();

        assertThat(versionsSentTo(phone)).containsExactly(1, 2, 3);
    }

    @Test
    void onlyTheMessagesOfAFailingJournalAreReportedAndItsRetryLosesNothing() {
        String other = seller + "-other";
        connect(phone, seller);
        connect(laptop, seller);
        connect(other, other);
        commit(seller, 2);
        commit(other, 1);
        gateway.statuses.put(phone, 403);

        assertThat(consume(0, pointer(seller, 1), pointer(other, 1), "not a pointer", pointer(seller, 2)))
                .containsExactly("0", "2", "3");
        assertThat(versionsSentTo(other)).containsExactly(1);
        assertThat(versionsSentTo(laptop)).containsExactly(1, 2);

        gateway.statuses.remove(phone);
        assertThat(consume(0, pointer(seller, 1))).isEmpty();
        assertThat(versionsSentTo(phone)).containsExactly(1, 2);
        assertThat(gateway.sentTo(laptop).subList(2, 4)).isEqualTo(gateway.sentTo(phone));
    }

    @Test
    void aGoneConnectionIsForgottenUnlessItIsStillInItsHandshake() {
        connect(phone, seller);
        gateway.statuses.put(phone, 410);

        commit(seller, 1);
        assertThat(consume(1, pointer(seller, 1))).isEmpty();
        assertThat(rowsMentioning(phone)).isEqualTo(2);

        commit(seller, 1);
        assertThat(consume(120, pointer(seller, 2))).isEmpty();
        assertThat(rowsMentioning(phone)).isZero();
    }

    @Test
    void aClientThatReturnsInTheMiddleOfABroadcastMissesNothing() {
        connect(laptop, seller);
        commit(seller, 2);
        gateway.interruption.set(() -> resume(phone, 0, 0));

        consume(0, pointer(seller, 2));

        assertThat(versionsSentTo(phone)).containsExactly(1, 2);
    }

    @Test
    void aCommitThatWasAnnouncedLateIsReplayedToAClientThatLeftAfterItWasMade() {
        commit(seller, 1);
        consume(0, pointer(seller, 1));
        commit(seller, 1);
        consume(600, pointer(seller, 2));

        resume(phone, 300, 900);

        assertThat(versionsSentTo(phone)).containsExactly(2);
    }

    @Test
    void aBusyJournalIsReplayedFromItsStartAndCostsOneRowPerAnnouncement() {
        for (int version = 1; version <= 15; version++) {
            commit(seller, 1);
            consume(100 * version, pointer(seller, version));
        }
        assertThat(rowsMentioning(new Seller(seller).journal())).isEqualTo(15 + 1);

        resume(phone, 0, 2000);

        assertThat(versionsSentTo(phone))
                .isEqualTo(IntStream.rangeClosed(1, 15).boxed().toList());
    }

    @Test
    void aListShowsAPaymentByTheTimeItsFirstEventIsSent() {
        SampleOrder order = storedOrder();
        List<Page.Line> listed = new ArrayList<>();
        gateway.interruption.set(() -> listed.addAll(new Views(wiring.storage())
                .payments(new Scope(order.buyerId()), Set.of(PaymentState.Status.COMPLETED), PageRequest.first(5))
                .lines()));

        assertThat(consume(0, pointer(order))).isEmpty();

        assertThat(listed).extracting(line -> line.listed().id()).containsExactly(order.paymentId());
    }

    @Test
    void whenTheViewsFailClientsStillHearOnceAndTheMessageComesAgain() {
        SampleOrder order = storedOrder();
        String tag = Sha256.ofFields(order.id().journal()).substring(0, 24);
        Table.Key checkpoint = Table.Key.of("view#place#" + tag);
        wiring.storage()
                .viewsTable()
                .putAll(List.of(Table.Row.of(checkpoint, "damaged", 1).withMemo("first")));

        assertThat(consume(0, pointer(order))).containsExactly("0");
        List<Integer> heard = versionsSentTo(phone);
        assertThat(heard).contains(3);

        wiring.storage().viewsTable().delete(checkpoint);
        assertThat(consume(0, pointer(order))).isEmpty();
        assertThat(versionsSentTo(phone)).isEqualTo(heard);
        assertThat(new Views(wiring.storage())
                        .totals(new Scope(order.buyerId()))
                        .tallies())
                .singleElement()
                .extracting(Tally::funded)
                .isEqualTo(1L);
    }

    /** A funded order whose buyer is listening on the phone. */
    private SampleOrder storedOrder() {
        SampleOrder order =
                new SampleOrder("order-of-" + seller, "%024d".formatted(SERIAL.get()), "buyer-from-" + seller, START);
        order.items()
                .forEach(item -> wiring.aws()
                        .dynamo()
                        .putItem(put -> put.tableName("journal").item(item)));
        connect(phone, order.buyerId());
        return order;
    }

    private static String pointer(SampleOrder order) {
        return StoredJson.write(new JournalPointer(order.id().journal(), 3));
    }

    private void resume(String connectionId, int sinceSecond, int second) {
        connect(connectionId, seller);
        Wiring then = new Wiring(environment, at(second));
        String frame = "{\"action\":\"resume\",\"since\":\"%d\"}"
                .formatted(at(sinceSecond).millis());
        new SocketRequests(then).answer(connectionId, frame, then.log(Invocations.loggingTo(new ArrayList<>())));
    }

    private static void connect(String connectionId, String userId) {
        TestConnections.open(wiring, connectionId, new Actor(userId, Actor.Role.USER));
    }

    private static void commit(String sellerId, int count) {
        String journal = new Seller(sellerId).journal();
        for (int made = 0; made < count; made++) {
            History<SellerFact> history = wiring.storage().sellers().read(journal);
            long version = history.version() + 1;
            Decision<SellerFact> decision = Decision.of(
                    new SellerFact.DestinationSet("bsc", new Address("0x%040d".formatted(version)), START, null, "-"));
            wiring.storage()
                    .sellers()
                    .append(new Commit<>(
                            journal, version, START, Command.system("test"), "-", decision, history.headHash()));
        }
    }

    private static String pointer(String sellerId, long version) {
        return StoredJson.write(new JournalPointer(new Seller(sellerId).journal(), version));
    }

    /** Returns the positions of the messages that are reported as failed. */
    private static List<String> consume(int second, String... bodies) {
        SQSEvent event = new SQSEvent();
        event.setRecords(new ArrayList<>());
        for (String body : bodies) {
            SQSEvent.SQSMessage message = new SQSEvent.SQSMessage();
            message.setMessageId(Integer.toString(event.getRecords().size()));
            message.setBody(body);
            event.getRecords().add(message);
        }
        return new FollowerHandler(environment, at(second))
                .handleRequest(event, Invocations.loggingTo(new ArrayList<>())).getBatchItemFailures().stream()
                        .map(SQSBatchResponse.BatchItemFailure::getItemIdentifier)
                        .toList();
    }

    private static List<Integer> versionsSentTo(String connectionId) {
        return gateway.sentTo(connectionId).stream()
                .filter(frame -> frame.has("id"))
                .map(frame -> frame.path("version").asInt())
                .toList();
    }

    private static long rowsMentioning(String text) {
        return wiring.aws().dynamo().scanPaginator(scan -> scan.tableName("views")).items().stream()
                .filter(row -> row.toString().contains(text))
                .count();
    }

    private static Clock at(int second) {
        return Clock.fixed(START.plusSeconds(second), ZoneOffset.UTC);
    }
}
