package dev.holdfast.adapters.views;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.domain.review.ReviewItem;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Ids of review items, made to fit in a URL path as they are. */
public final class ReviewIds {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_.:-]+");
    private static final String ENCODED = "~";

    private ReviewIds() {}

    /** A finding's own id may hold a journal's name, and so slashes or any other character. */
    public static String of(Finding finding) {
        return PLAIN.matcher(finding.id()).matches()
                ? finding.id()
                : ENCODED
                        + Base64.getUrlEncoder()
                                .withoutPadding()
                                .encodeToString(finding.id().getBytes(UTF_8));
    }

    public static String of(ReviewItem item) {
        Money amount = item.amount();
        return Json.name(item.kind()) + ":" + requireNonNullElse(item.instructionId(), item.paymentId())
                + (amount == null
                        ? ""
                        : ":" + amount.asset().network() + ":" + amount.asset().token());
    }

    public static boolean isReviewItem(String id) {
        return Stream.of(ReviewItem.Kind.values()).anyMatch(kind -> id.startsWith(Json.name(kind) + ":"));
    }

    public static String findingId(String id) {
        if (!id.startsWith(ENCODED)) return id;
        try {
            return new String(Base64.getUrlDecoder().decode(id.substring(ENCODED.length())), UTF_8);
        } catch (IllegalArgumentException notOurs) {
            throw Refusal.notFound("finding");
        }
    }
}
