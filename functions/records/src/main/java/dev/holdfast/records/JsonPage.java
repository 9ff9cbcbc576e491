package dev.holdfast.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.holdfast.api.http.Response;
import dev.holdfast.api.json.Json;
import dev.holdfast.api.json.PaymentJson;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.store.views.ListedPayment;
import dev.holdfast.store.views.Page;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** As much of a page as fits into one answer, presented. */
record JsonPage(List<ObjectNode> rows, @Nullable String nextCursor, List<String> unreadable) {
    /** Of Lambda's 6 MB. The rest is room for an envelope and for a last row. */
    private static final int MAX_BYTES = 4 * 1024 * 1024;

    static JsonPage ofPayments(Page page, Actor viewer) {
        return of(page, listed -> List.of(json(listed, viewer)));
    }

    static JsonPage of(Page page, Function<ListedPayment, List<ObjectNode>> presenter) {
        List<ObjectNode> rows = new ArrayList<>();
        long bytes = 0;
        String cursor = null;
        List<String> unreadable = new ArrayList<>(page.unreadable());
        for (Page.Line line : page.lines()) {
            List<ObjectNode> presented = List.of();
            try {
                presented = presenter.apply(line.listed());
            } catch (IllegalArgumentException | IllegalStateException badRow) {
                unreadable.add(line.listed().id());
            }
            bytes += presented.stream().mapToLong(JsonPage::bytesInAnswer).sum();
            if (bytes > MAX_BYTES && cursor != null) return new JsonPage(rows, cursor, unreadable);
            rows.addAll(presented);
            cursor = line.cursor();
        }
        return new JsonPage(rows, page.nextCursor(), unreadable);
    }

    ObjectNode envelope() {
        ObjectNode body = Response.success().put("nextCursor", nextCursor);
        if (!unreadable.isEmpty())
            body.set("unreadable", Json.array(unreadable.stream().map(TextNode::new)));
        return body.set("data", Json.array(rows.stream()));
    }

    Response answer() {
        return Response.json(200, envelope());
    }

    /** Lambda's limit is on the JSON in which the body is a string, so it is escaped twice. */
    private static long bytesInAnswer(ObjectNode row) {
        return Json.text(new TextNode(Json.text(row))).getBytes(UTF_8).length;
    }

    static ObjectNode json(ListedPayment listed, Actor viewer) {
        return listed.instruction() == null
                ? PaymentJson.of(listed.payment(), viewer)
                : PaymentJson.of(listed.instruction(), viewer);
    }
}
