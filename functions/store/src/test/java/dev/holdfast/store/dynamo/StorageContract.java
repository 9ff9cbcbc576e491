package dev.holdfast.store.dynamo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Dust;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderFact.OrderRegistered;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.KnownAsset;
import dev.holdfast.core.domain.registry.KnownWallet;
import dev.holdfast.core.domain.registry.Register;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.port.store.Task;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.port.store.Watch;
import dev.holdfast.servers.EmptyTables;
import dev.holdfast.store.LocalClients;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/** What the ports promise, on whichever DynamoDB a subclass supplies. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class StorageContract {
    private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
    private static final Asset USDT = new Asset("bsc", "USDT", 18);
    private static final Address WALLET = new Address("0x" + "a".repeat(40));
    private static final AtomicInteger SERIAL = new AtomicInteger();

    private DynamoDbClient dynamo;
    private Storage storage;
    private Keys keys;

    abstract URI startServer();

    @BeforeAll
    void createTables() {
        dynamo = LocalClients.build(DynamoDbClient.builder(), startServer());
        EmptyTables.createJournal(dynamo, "Journal");
        EmptyTables.createRows(dynamo, "Keys");
        storage = Storage.on(dynamo, "Journal", "Keys", "Views", InstantSource.fixed(NOW));
        keys = storage.keys();
    }

    @Test
    void ofManyWritersRacingForAVersionExactlyOneWins() {
        String journal = freshOrder().journal();
        ExecutorService threads = Executors.newFixedThreadPool(16);

        List<CompletableFuture<Boolean>> racers = IntStream.range(0, 16)
                .mapToObj(racer -> CompletableFuture.supplyAsync(
                        () -> storage.orders().append(commit(journal, 1, History.NO_HASH, "buyer " + racer)), threads))
                .toList();

        assertThat(racers.stream().filter(CompletableFuture::join)).hasSize(1);
        assertThat(storage.orders().read(journal).commits()).hasSize(1);
        threads.shutdown();
    }

    @Test
    void aJournalLongerThanAPageComesBackWholeWithItsTextIntact() {
        String journal = new OrderId("سفارش/1", "buyer/2").journal();
        String awkward = "é😀\ud83d\u0000\"".repeat(8000);

        append(journal, 8, awkward);

        History<OrderFact> history = storage.orders().read(journal);
        assertThat(history.commits()).hasSize(8);
        assertThat(history.commits().get(7)).isEqualTo(commit(journal, 8, history.hashOf(7), awkward));
        assertThat(storage.orders().names()).containsOnlyOnce(journal);
        assertThat(storage.sellers().names()).isEmpty();
    }

    @Test
    void anEditedARewrittenAndARemovedCommitAreEachNamed() {
        String edited = append(freshOrder().journal(), 3, "buyer");
        Map<String, AttributeValue> item =
                new HashMap<>(dynamo.getItem(get -> get.tableName("Journal").key(keyOf(edited, 2)))
                        .item());
        item.put("body", AttributeValue.fromS(item.get("body").s().replace("buyer", "thief")));
        dynamo.putItem(put -> put.tableName("Journal").item(item));

        String rewritten = append(freshOrder().journal(), 3, "buyer");
        Commit<OrderFact> forgery =
                commit(rewritten, 2, storage.orders().read(rewritten).hashOf(1), "thief");
        dynamo.putItem(put -> put.tableName("Journal").item(new JournalItems<>(OrderFact.class).toItem(forgery)));

        String gapped = append(freshOrder().journal(), 3, "buyer");
        dynamo.deleteItem(delete -> delete.tableName("Journal").key(keyOf(gapped, 1)));

        assertThatThrownBy(() -> storage.orders().read(edited))
                .hasMessage("Commit 2 of " + edited + " is bad: its content does not match its hash");
        assertThatThrownBy(() -> storage.orders().read(rewritten))
                .hasMessage("Commit 3 of " + rewritten + " is bad: it does not follow from the commit before it");
        assertThatThrownBy(() -> storage.orders().read(gapped))
                .hasMessage("Commit 1 of " + gapped + " is bad: it is missing");
    }

    @Test
    void aTransferStaysWithWhoeverClaimedItFirst() {
        TransferClaims.Claim first = new TransferClaims.Claim(freshOrder(), "payment-1", false);
        TransferId id = transfer(1, 1).id();

        assertThat(keys.claims().claim(id, first)).isEqualTo(first);
        assertThat(keys.claims().claim(id, first)).isEqualTo(first);
        assertThat(keys.claims().claim(id, new TransferClaims.Claim(freshOrder(), "payment-2", true)))
                .isEqualTo(first);
    }

    @Test
    void aFingerprintKeepsItsFirstIdAndNoTwoShareOne() {
        TransferId first = transfer(1, 1).id();
        TransferId renumbered = new TransferId("bsc", first.txHash(), 77);

        assertThat(keys.transferIds().pin("one", first)).contains(first);
        assertThat(keys.transferIds().pin("one", renumbered)).contains(first);
        assertThat(keys.transferIds().pin("other", first)).isEmpty();
        assertThat(keys.transferIds().find("other")).isEmpty();
    }

    @Test
    void theRegisterKeepsANamesFirstMeaningAndAnAgreedMove() {
        KnownAsset known = new KnownAsset(USDT, 56, WALLET, false);
        Map<String, Wallet> successors = Map.of("bsc", new Wallet(Address.ZERO, Address.ZERO));
        CustodyMove.Vote vote = new CustodyMove.Vote("ada", NOW);
        CustodyMove agreed = new CustodyMove(WALLET, successors, "Stolen", vote, new CustodyMove.Vote("bo", NOW));

        keys.registry().add(known);
        assertThat(keys.registry().add(new KnownAsset(new Asset("bsc", "USDT", 6), 97, WALLET, false)))
                .isEqualTo(known);
        keys.registry().add(new KnownWallet("bsc", WALLET));
        keys.registry().store(new CustodyMove(WALLET, successors, "Stolen", vote, null));
        keys.registry().store(agreed);
        keys.registry()
                .store(new CustodyMove(WALLET, Map.of(), "Late", new CustodyMove.Vote("cy", NOW.plusSeconds(9)), null));

        assertThat(keys.registry().read())
                .isEqualTo(new Register(List.of(known), List.of(new KnownWallet("bsc", WALLET)), List.of(agreed)));
    }

    @Test
    void aShortfallThatAnEarlierReleaseStoredIsStillOne() {
        Map<String, Object> line = Map.of(
                "escrowWallet",
                WALLET,
                "block",
                9,
                "owed",
                USDT.oneToken(),
                "inWallet",
                USDT.zero(),
                "unswept",
                USDT.zero());
        storage.keysTable()
                .put(Table.Row.of(
                        Table.Key.of("solvency"),
                        Map.of(
                                "checkedAt",
                                NOW,
                                "lines",
                                List.of(line),
                                "withShkeeper",
                                List.of(),
                                "problems",
                                List.of())));

        assertThat(keys.audits().last().orElseThrow().lines().get(0).shortfall())
                .isEqualTo(USDT.oneToken());
    }

    @Test
    void aCursorNeverMovesBack() {
        keys.cursors().start("bsc", new Cursor(11, 10, NOW));
        keys.cursors().advance("bsc", new Cursor(11, 100, NOW));

        keys.cursors().advance("bsc", new Cursor(11, 99, NOW));

        assertThat(keys.cursors().start("bsc", new Cursor(501, 500, NOW))).isEqualTo(new Cursor(11, 100, NOW));
    }

    @Test
    void anEnrolledPaymentIsFoundByIdAndAddressAndIsDueExactlyAtItsTime() {
        Task task = new Task(Task.Kind.EXPIRE, "gnosis", NOW, freshOrder(), "payment-9", null);
        Watch watch = new Watch(WALLET, task.payment(), NOW, NOW.plus(Duration.ofDays(36_500)));

        keys.directory().register(task, watch);

        assertThat(keys.directory().orderOf("payment-9")).contains(task.order());
        assertThat(keys.directory().ownerOfDepositAddress(WALLET)).contains(task.payment());
        assertThat(keys.watchList().addedSince(NOW)).containsExactly(watch);
        assertThat(keys.watchList().addedSince(NOW.plusMillis(1))).isEmpty();
        assertThat(keys.tasks().due(Task.Kind.EXPIRE, "gnosis", NOW.minusMillis(1)))
                .isEmpty();
        assertThat(keys.tasks().due(Task.Kind.EXPIRE, "gnosis", NOW)).containsExactly(task);
        keys.tasks().remove(task);
        assertThat(keys.tasks().hasAny(Task.Kind.EXPIRE, "gnosis")).isFalse();
    }

    @Test
    void dustAddedTwiceCountsOnce() {
        Stream.of(transfer(2, 7), transfer(3, 5), transfer(2, 7))
                .forEach(dust -> keys.dustStore().add("payment-3", dust));

        assertThat(keys.dustStore().totals("payment-3")).containsExactly(new Dust(USDT.units(BigInteger.TWO), 7));
    }

    @Test
    void aDismissedFindingStaysAwayAndAClearedOneCanReturn() {
        Finding dismissed = Finding.about(transfer(4, 1), Finding.Kind.UNEXPLAINED_OUTFLOW, "Odd", null, NOW);
        Finding cleared = Finding.about(transfer(5, 1), Finding.Kind.UNCLAIMED_TRANSFER, "Odd", null, NOW);
        Stream.of(dismissed, cleared).forEach(keys.findings()::report);
        keys.findings().dismiss(dismissed.id(), new Actor("admin", Actor.Role.ADMIN), "Treasury", NOW);
        keys.findings().clear(cleared.id());

        Stream.of(dismissed, cleared).forEach(keys.findings()::report);

        assertThat(keys.findings().open()).containsExactly(cleared);
    }

    private String append(String journal, int commits, String buyerId) {
        for (int version = 1; version <= commits; version++) {
            assertThat(storage.orders()
                            .append(commit(
                                    journal,
                                    version,
                                    storage.orders().read(journal).headHash(),
                                    buyerId)))
                    .isTrue();
        }
        return journal;
    }

    private static Commit<OrderFact> commit(String journal, long version, String previousHash, String buyerId) {
        return new Commit<>(
                journal,
                version,
                NOW,
                Command.system("test"),
                "attempt",
                Decision.of(new OrderRegistered(buyerId, List.of())),
                previousHash);
    }

    private static Transfer transfer(int logIndex, long block) {
        return new Transfer(
                new TransferId("bsc", new TxHash("0x" + "1".repeat(64)), logIndex),
                WALLET,
                WALLET,
                USDT.units(BigInteger.ONE),
                block);
    }

    private static OrderId freshOrder() {
        return OrderId.registered("order-" + SERIAL.incrementAndGet());
    }

    private static Map<String, AttributeValue> keyOf(String journal, int version) {
        return Map.of(
                "journal", AttributeValue.fromS(journal), "version", AttributeValue.fromN(Integer.toString(version)));
    }
}
