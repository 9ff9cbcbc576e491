package dev.holdfast.importer;

import dev.holdfast.core.Holdfast;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.ledger.Custody;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.provider.Notice;
import dev.holdfast.core.port.provider.PayInStatus;
import dev.holdfast.core.scenario.Deal;
import dev.holdfast.core.scenario.FakeCustodian;
import dev.holdfast.core.scenario.Scenario;
import dev.holdfast.core.usecase.reconcile.Webhooks;
import dev.holdfast.importer.rules.Imports;
import dev.holdfast.importer.rules.OldRecord;
import dev.holdfast.importer.rules.OldState;
import dev.holdfast.importer.rules.TargetDeployment;
import dev.holdfast.providers.rails.ProviderInvoices;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;

/** Invoices that were taken over from an older system. All attempts are for one order, and share one external id. */
abstract class ImportedInvoiceScenario extends Scenario {
    static final String INVOICE = "invoice";
    static final OrderId ORDER = OrderId.ofJournal("order/0/old");
    static final Money ON_TRON = hundred(new Asset("tron", "USDT", 6));
    static final Money ON_SOLANA = hundred(new Asset("solana", "USDT", 6));
    static final TxHash DEPOSIT = TxHash.parse("ab".repeat(32)).orElseThrow();

    final FakeCustodian shkeeper = new FakeCustodian();
    private int records;

    @BeforeEach
    void connectShkeeper() {
        Ports own = market.world.ports();
        Ports ports = market.world.portsWith(
                shkeeper,
                providers ->
                        new ProviderInvoices(providers, own.chains(), own.keys().directory(), own.orderJournal()));
        market.service = Holdfast.on(ports, market.settings.policy());
    }

    OldRecord attempt(OldState state, Money amount, TxHash txHash) {
        String id = "65a%021x".formatted(++records);
        return record(id, market.world.now().minus(Duration.ofDays(10)).plusSeconds(records), state, amount, txHash);
    }

    static OldRecord cancelled(OldRecord attempt) {
        return record(attempt.id(), attempt.origin().createdAt(), OldState.CANCELLED, attempt.amount(), null);
    }

    private static OldRecord record(String id, Instant at, OldState state, Money amount, TxHash txHash) {
        Address address = Networks.address("on " + amount.asset().network());
        Origin origin = new Origin(
                id + state,
                "shkeeper",
                amount.wholeTokens(),
                "USDT",
                at,
                at,
                txHash == null ? null : txHash.toString(),
                null,
                null,
                null,
                INVOICE,
                null,
                Map.of(),
                null);
        return new OldRecord(
                id,
                ORDER,
                null,
                null,
                "buyer",
                new Offer("offer", "seller", amount.wholeTokens(), "USDT"),
                Custody.SHKEEPER,
                amount,
                amount.asset().zero(),
                state,
                txHash,
                1,
                address,
                false,
                "import",
                true,
                new OldRecord.Dates(at, at, at),
                origin);
    }

    void take(OldRecord... attempts) {
        TargetDeployment target = new TargetDeployment(List.of(Networks.BSC, Networks.ETHEREUM), market.settings.fee);
        Imports.into(
                        market.service.orders(),
                        market.world.ports().keys(),
                        market.world::now,
                        target,
                        Map.of(),
                        Command.system("import"))
                .take(ORDER, List.of(attempts), Optional.empty());
    }

    Deal deal(OldRecord attempt) {
        return new Deal(market, attempt.id());
    }

    Webhooks.Verdict callback(String externalId, TxHash txHash, Money amount) {
        return callback(externalId, txHash, amount, market.world.now());
    }

    Webhooks.Verdict callback(String externalId, TxHash txHash, Money amount, Instant receivedAt) {
        PayInStatus status = new PayInStatus(
                true, false, Map.of(), List.of(new PayInStatus.Report(txHash, amount, PayInStatus.Depth.DEEP, null)));
        return market.service
                .webhooks()
                .handle(Provider.SHKEEPER, new Notice.AboutPayIn("PAID", externalId, status), receivedAt)
                .verdict();
    }

    void reconcile() {
        market.service.reconciler().run(Provider.SHKEEPER, () -> false);
    }

    void reconcileForDays() {
        for (int day = 0; day < 3; day++) {
            reconcile();
            market.world.pass(Duration.ofDays(1));
        }
    }

    static Money hundred(Asset asset) {
        return asset.exactly(new BigDecimal("100"), "amount");
    }
}
