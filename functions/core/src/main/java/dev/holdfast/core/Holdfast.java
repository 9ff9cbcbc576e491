package dev.holdfast.core;

import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.policy.Policy;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.Sleeper;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.port.store.Findings;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.core.port.store.Keys;
import dev.holdfast.core.port.store.TaskQueue;
import dev.holdfast.core.usecase.address.Destinations;
import dev.holdfast.core.usecase.address.Recipients;
import dev.holdfast.core.usecase.address.RefundAddresses;
import dev.holdfast.core.usecase.address.Screening;
import dev.holdfast.core.usecase.audit.Auditor;
import dev.holdfast.core.usecase.audit.ChainAudit;
import dev.holdfast.core.usecase.audit.Reviews;
import dev.holdfast.core.usecase.audit.Shortfalls;
import dev.holdfast.core.usecase.audit.StaleFindings;
import dev.holdfast.core.usecase.audit.UnseenDeposits;
import dev.holdfast.core.usecase.custody.CustodyMoves;
import dev.holdfast.core.usecase.custody.EarlierAssets;
import dev.holdfast.core.usecase.custody.Registrations;
import dev.holdfast.core.usecase.escrow.Escrows;
import dev.holdfast.core.usecase.gate.GateFindings;
import dev.holdfast.core.usecase.gate.Overrulings;
import dev.holdfast.core.usecase.gate.PayoutGate;
import dev.holdfast.core.usecase.gate.RecipientEvidence;
import dev.holdfast.core.usecase.journal.Committer;
import dev.holdfast.core.usecase.journal.Orders;
import dev.holdfast.core.usecase.payin.ArrivalEvidence;
import dev.holdfast.core.usecase.payin.Booking;
import dev.holdfast.core.usecase.payin.DustBooking;
import dev.holdfast.core.usecase.payin.Hints;
import dev.holdfast.core.usecase.payin.IncomingTransfers;
import dev.holdfast.core.usecase.payin.Intents;
import dev.holdfast.core.usecase.payin.InvoiceLeases;
import dev.holdfast.core.usecase.payin.PaymentSetup;
import dev.holdfast.core.usecase.payin.ProviderReports;
import dev.holdfast.core.usecase.payin.ReferencedTransfers;
import dev.holdfast.core.usecase.payin.ReportedTransactions;
import dev.holdfast.core.usecase.payin.WalletTransfers;
import dev.holdfast.core.usecase.payout.FeeWithdrawals;
import dev.holdfast.core.usecase.payout.OpenInstructions;
import dev.holdfast.core.usecase.payout.OutflowClaims;
import dev.holdfast.core.usecase.payout.OutgoingTransfers;
import dev.holdfast.core.usecase.payout.PayoutConfirmations;
import dev.holdfast.core.usecase.payout.PayoutPlanner;
import dev.holdfast.core.usecase.payout.PayoutPreflight;
import dev.holdfast.core.usecase.payout.PayoutWatcher;
import dev.holdfast.core.usecase.payout.Payouts;
import dev.holdfast.core.usecase.payout.PlainPayouts;
import dev.holdfast.core.usecase.payout.ProviderBatches;
import dev.holdfast.core.usecase.payout.ProviderPayouts;
import dev.holdfast.core.usecase.payout.RoutedPayouts;
import dev.holdfast.core.usecase.payout.Settlements;
import dev.holdfast.core.usecase.payout.SoloAllowance;
import dev.holdfast.core.usecase.poller.DepositCheck;
import dev.holdfast.core.usecase.poller.DueTasks;
import dev.holdfast.core.usecase.poller.Expiries;
import dev.holdfast.core.usecase.poller.Inflows;
import dev.holdfast.core.usecase.poller.Lingering;
import dev.holdfast.core.usecase.poller.Poller;
import dev.holdfast.core.usecase.poller.Scanner;
import dev.holdfast.core.usecase.poller.TransactionFollower;
import dev.holdfast.core.usecase.poller.WatchedAddresses;
import dev.holdfast.core.usecase.pricing.Quotes;
import dev.holdfast.core.usecase.pricing.Rates;
import dev.holdfast.core.usecase.reconcile.PayInPolling;
import dev.holdfast.core.usecase.reconcile.PaymentLookup;
import dev.holdfast.core.usecase.reconcile.Reconciler;
import dev.holdfast.core.usecase.reconcile.Webhooks;
import dev.holdfast.core.usecase.transfer.TransferNumbering;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.random.RandomGenerator;

/** Every use case that a handler calls. This is the one place that builds them and hands out the ports. */
public record Holdfast(
        Policy policy,
        Chains chains,
        Providers providers,
        Orders orders,
        Intents intents,
        Hints hints,
        PaymentLookup lookup,
        Escrows escrows,
        Destinations destinations,
        RefundAddresses refundAddresses,
        CustodyMoves custodyMoves,
        Overrulings overrulings,
        Payouts payouts,
        FeeWithdrawals fees,
        PayoutConfirmations confirmations,
        ProviderBatches providerBatches,
        ProviderPayouts providerPayouts,
        OpenInstructions openInstructions,
        Poller poller,
        Lingering lingering,
        Webhooks webhooks,
        Reconciler reconciler,
        Auditor auditor,
        Reviews reviews) {

    public static Holdfast on(Ports ports, Policy policy) {
        Chains chains = ports.chains();
        Providers providers = ports.providers();
        InstantSource clock = toMillis(ports.clock());
        RandomGenerator random = ports.random();
        Keys keys = ports.keys();
        Directory directory = keys.directory();
        TaskQueue tasks = keys.tasks();
        Findings findings = keys.findings();
        Policy.PayIn payIn = policy.payIn();
        BigDecimal secondApprovalUsd = policy.payouts().secondApprovalUsd();
        Orders orders = orders(ports.orderJournal(), keys, ports.clock(), random, ports.sleeper());

        // Addresses
        var screening = new Screening(policy.screening());
        var recipients = new Recipients(chains, providers, directory);
        var sellers = new Committer<Seller, SellerFact>(
                ports.sellerJournal(), keys.idempotency(), clock, random, ports.sleeper());
        var destinations = new Destinations(sellers, chains, recipients);
        var refundAddresses = new RefundAddresses(orders, chains, recipients);

        // What old money means
        var registrations = new Registrations(keys.registry(), new EarlierAssets(orders, keys.watchList()));
        var custodyMoves = new CustodyMoves(orders, chains, keys.registry(), tasks, clock);
        var numbering = new TransferNumbering(keys.transferIds());

        // Money in
        var quotes = new Quotes(
                chains,
                new Rates(chains, policy.pricing().fixedRates()),
                policy.pricing().maxDepegBps());
        var setup = new PaymentSetup(
                chains, providers, quotes, registrations, directory, tasks, keys.cursors(), clock, random, payIn);
        var invoiceLeases = new InvoiceLeases(keys.leases(), clock, random, ports.sleeper());
        var intents =
                new Intents(orders, providers, quotes, recipients, setup, custodyMoves, invoiceLeases, tasks, payIn);
        var referenced = new ReferencedTransfers(orders, chains, providers, directory);
        var walletTransfers =
                new WalletTransfers(orders, chains, directory, keys.claims(), keys.cursors(), findings, clock);
        var dust = new DustBooking(orders, keys.dustStore(), numbering, tasks);
        var arrivals = new ArrivalEvidence(screening, providers, referenced);
        var incoming = new IncomingTransfers(numbering, orders, directory, keys.dustStore(), keys.claims(), findings);
        var booking = new Booking(orders, arrivals, dust, registrations, keys.claims(), tasks, findings, clock);
        var transactions =
                new ReportedTransactions(orders, chains, booking, incoming, walletTransfers, referenced, tasks, clock);
        var hints = new Hints(orders, chains, transactions, directory);
        var reports = new ProviderReports(
                orders, chains, providers, ports.invoices(), transactions, booking, keys.seen(), clock);
        var escrows = new Escrows(orders, transactions, tasks, secondApprovalUsd, payIn.assumeDeliveryAfter());

        // The gate
        var chosen = new RecipientEvidence(
                destinations, refundAddresses, policy.payouts().feeWallet());
        var gateFindings = new GateFindings(findings, clock);
        var gate = new PayoutGate(
                chains, providers, chosen, screening, numbering, keys.registry(), keys.audits(), gateFindings, clock);
        var overrulings = new Overrulings(orders, chains, gate, gateFindings);

        // Money out
        var open = new OpenInstructions(orders, chains, tasks, clock);
        var outflows = new OutflowClaims(orders, keys.claims());
        var routed = new RoutedPayouts(orders, chains, providers, directory);
        var outgoing = new OutgoingTransfers(numbering, orders, routed, findings);
        var settlements = new Settlements(orders, chains, outgoing, outflows, open, routed, findings, clock);
        var confirmations = new PayoutConfirmations(orders, chains, settlements);
        var providerPayouts =
                new ProviderPayouts(orders, chains, providers, gate, confirmations, directory, findings, clock);
        var preflight = new PayoutPreflight(chains, open, policy.payouts().deadline());
        var allowance = new SoloAllowance(keys.allowances(), chosen, random, secondApprovalUsd);
        var planner = new PayoutPlanner(
                providers, recipients, chosen, gate, allowance, preflight, directory, random, policy.payouts());
        var payouts = new Payouts(orders, planner, gate, chosen, preflight, providerPayouts, secondApprovalUsd);
        var fees = new FeeWithdrawals(
                orders, planner, recipients, chosen, providerPayouts, keys.idempotency(), secondApprovalUsd);
        var batches = new ProviderBatches(
                orders, providers, gate, chosen, allowance, preflight, providerPayouts, clock, secondApprovalUsd);

        // The poller
        var inflows = new Inflows(orders, booking, incoming, walletTransfers, referenced, tasks, findings, clock);
        var watched = new WatchedAddresses(keys.watchList(), clock);
        var scanner = new Scanner(watched, inflows, settlements, keys.cursors(), keys.seen(), clock);
        var follower = new TransactionFollower(orders, transactions, tasks, clock);
        var plainPayouts = new PlainPayouts(orders, settlements, outflows, findings, clock);
        var watcher = new PayoutWatcher(orders, open, settlements, plainPayouts);
        var dueTasks = new DueTasks(orders, dust, tasks, clock);
        var depositCheck = new DepositCheck(keys.dustStore());
        var expiries = new Expiries(orders, booking, incoming, depositCheck, tasks, findings, clock);
        var poller = new Poller(scanner, follower, watcher, dueTasks, expiries, keys.cursors());
        var lingering = new Lingering(poller, keys.cursors(), tasks, clock, random, ports.sleeper());

        // What providers say
        var webhooks = new Webhooks(orders, ports.invoices(), reports, providerPayouts, findings, clock);
        var payIns = new PayInPolling(
                orders, ports.invoices(), reports, tasks, findings, keys.seen(), clock, payIn.watchPeriod());
        var reconciler = new Reconciler(payIns, providerPayouts, open, dueTasks, tasks, keys.leases(), clock);
        var lookup = new PaymentLookup(
                orders, chains, hints, transactions, payIns, tasks, keys.leases(), clock, payIn.intentLife());

        // The audit
        var stale = new StaleFindings(orders, outflows, keys.claims(), tasks, findings);
        var unseen = new UnseenDeposits(orders, depositCheck, findings, clock, payIn.watchPeriod());
        var shortfalls = new Shortfalls(findings, gateFindings, keys.audits(), clock);
        var chainAudit = new ChainAudit(orders, poller, registrations, unseen, shortfalls, findings);
        var auditor = new Auditor(
                orders,
                ports.orderJournal(),
                chains,
                providers,
                chainAudit,
                stale,
                unseen,
                numbering,
                shortfalls,
                keys.registry(),
                keys.audits(),
                findings,
                clock);

        return new Holdfast(
                policy,
                chains,
                providers,
                orders,
                intents,
                hints,
                lookup,
                escrows,
                destinations,
                refundAddresses,
                custodyMoves,
                overrulings,
                payouts,
                fees,
                confirmations,
                batches,
                providerPayouts,
                open,
                poller,
                lingering,
                webhooks,
                reconciler,
                auditor,
                new Reviews(orders, findings, keys.claims(), clock));
    }

    /** For callers that need no chain, no provider and no settings. */
    public static Orders orders(
            Journal<OrderFact> journal, Keys keys, InstantSource clock, RandomGenerator random, Sleeper sleeper) {
        return new Orders(
                new Committer<>(journal, keys.idempotency(), toMillis(clock), random, sleeper), keys.directory());
    }

    /** The journal stores no finer time, so nothing may be decided on one. */
    private static InstantSource toMillis(InstantSource clock) {
        return () -> clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }
}
