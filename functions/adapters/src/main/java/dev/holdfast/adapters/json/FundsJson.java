package dev.holdfast.adapters.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.journal.Entry;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.ledger.Funds;
import dev.holdfast.core.domain.ledger.Posting;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A payment's balances and the entries behind them. */
public final class FundsJson {
    private static final List<Account> SHOWN = List.of(
            Account.HELD,
            Account.RELEASABLE,
            Account.DISPUTED,
            Account.RELEASING,
            Account.RELEASED,
            Account.REFUNDING,
            Account.REFUNDED,
            Account.SURPLUS,
            Account.BLOCKED);

    private FundsJson() {}

    public static ObjectNode funds(Payment payment) {
        return funds(payment.funds(), payment.terms().expected())
                .set(
                        "otherAssets",
                        Json.array(payment.allFunds().stream()
                                .skip(1)
                                .map(funds -> funds(funds, funds.asset().zero()))));
    }

    public static ObjectNode ledger(Payment payment) {
        return Json.object()
                .set("entries", Json.array(payment.entries().stream().map(entry -> entry(entry, payment))));
    }

    public static ObjectNode asset(Asset asset) {
        return Json.object()
                .put("network", asset.network())
                .put("token", asset.token())
                .put("decimals", asset.decimals());
    }

    private static ObjectNode funds(Funds funds, Money expected) {
        ObjectNode json = Json.object().set("asset", asset(funds.asset()));
        json.put("expected", expected.plain()).put("paid", funds.paid().plain());
        SHOWN.forEach(account -> json.put(Json.name(account), funds.in(account).plain()));
        return json.put(
                        "fees",
                        funds.platformFee().plus(funds.in(Account.PROVIDER_FEE)).plain())
                .put("platformFee", funds.platformFee().plain())
                .put("providerFee", funds.in(Account.PROVIDER_FEE).plain())
                .put("available", funds.in(Account.HELD, Account.RELEASABLE).plain());
    }

    private static ObjectNode entry(Entry entry, Payment payment) {
        Posting posting = entry.posting();
        return Json.object()
                .put("version", entry.stamp().version())
                .put("at", Json.time(entry.stamp().at()))
                .put("type", Json.name(posting.type()))
                .put("from", Json.name(posting.from()))
                .put("to", Json.name(posting.to()))
                .put("amount", posting.amount().plain())
                .put("evidence", evidence(posting.type()))
                .put("custody", Json.name(posting.custody()))
                .put("actor", entry.stamp().actor().id())
                .put("reason", payment.notes().get(entry.stamp().version()))
                .set("asset", asset(posting.amount().asset()));
    }

    /** What showed that money came in or went out; null for a move within the books. */
    private static @Nullable String evidence(Posting.Type type) {
        return switch (type) {
            case RECEIPT, PAYOUT -> "chain";
            case REPORTED_RECEIPT, REPORTED_PAYOUT -> "provider";
            case IMPORTED_RECEIPT, IMPORTED_PAYOUT -> OriginJson.EVIDENCE;
            default -> null;
        };
    }
}
