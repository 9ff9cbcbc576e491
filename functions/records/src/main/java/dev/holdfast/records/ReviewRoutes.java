package dev.holdfast.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.api.http.Request;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.http.Routes;
import dev.holdfast.api.json.FundsJson;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.api.json.ReviewIds;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.runtime.PageParameters;
import dev.holdfast.runtime.Wiring;
import dev.holdfast.store.views.PageRequest;
import dev.holdfast.store.views.Views;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What needs a person: findings that belong to no order, then what waits inside orders. */
record ReviewRoutes(Wiring wiring) {
    /** Anyone can cause a finding by sending tokens to the escrow wallet, so those must not crowd out the rest. */
    private static final int MAX_FINDINGS = 500;

    static void add(Wiring wiring, Routes routes) {
        routes.admin("GET /review", new ReviewRoutes(wiring)::review);
    }

    private Response review(Request request) {
        PageRequest pageRequest =
                PageParameters.read(request.query(), ListRoutes.USUAL_QUEUE_LIMIT, ListRoutes.MAX_LIMIT);
        JsonPage waiting = JsonPage.of(
                new Views(wiring.storage()).inReview(pageRequest),
                listed -> ReviewItem.in(listed.payment()).stream()
                        .map(item -> json(item, listed.payment()))
                        .toList());
        List<Finding> findings = wiring.storage().keys().findings().open();
        boolean firstPage = pageRequest.cursor() == null && pageRequest.offset() == 0;
        Stream<ObjectNode> shown = findings.stream()
                .sorted(Comparator.comparing((Finding finding) -> finding.kind() != Finding.Kind.SHORTFALL)
                        .thenComparing(finding -> finding.kind() == Finding.Kind.UNCLAIMED_TRANSFER)
                        .thenComparing(Finding::foundAt, Comparator.reverseOrder()))
                .limit(firstPage ? MAX_FINDINGS : 0)
                .map(ReviewRoutes::json);
        JsonPage all = new JsonPage(
                Stream.concat(shown, waiting.rows().stream()).toList(), waiting.nextCursor(), waiting.unreadable());
        return Response.json(200, all.envelope().put("openFindings", findings.size()));
    }

    private static ObjectNode json(ReviewItem item, Payment payment) {
        return item(ReviewIds.of(item), item.kind(), item.paymentId(), item.amount(), item.detail())
                .put("dismissible", false)
                .put("instructionId", item.instructionId())
                .put("purchaseRequestId", payment.orderId().purchaseRequestId());
    }

    private static ObjectNode json(Finding finding) {
        Optional<Transfer> transfer = Optional.ofNullable(finding.transfer());
        Money amount = transfer.map(Transfer::amount).orElse(null);
        return item(ReviewIds.of(finding), finding.kind(), finding.paymentId(), amount, finding.detail())
                .put("dismissible", finding.kind().isDismissible())
                .put("network", finding.network().isEmpty() ? null : finding.network())
                .put("foundAt", Json.time(finding.foundAt()))
                .<ObjectNode>set(
                        "paymentIds",
                        Json.array(Stream.ofNullable(finding.paymentIds())
                                .flatMap(List::stream)
                                .map(TextNode::new)))
                .set("transfer", transfer.map(PaymentJson::transfer).orElse(null));
    }

    private static ObjectNode item(
            String id, Enum<?> kind, @Nullable String paymentId, @Nullable Money amount, String detail) {
        return Json.object()
                .put("id", id)
                .put("kind", Json.name(kind))
                .put("paymentId", paymentId)
                .put("amount", amount == null ? null : amount.plain())
                .put("detail", detail)
                .set("asset", amount == null ? null : FundsJson.asset(amount.asset()));
    }
}
