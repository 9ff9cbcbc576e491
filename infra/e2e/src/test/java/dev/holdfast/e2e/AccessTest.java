package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.api.http.Routes;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route, called by everybody, with a request that would succeed for the right caller. */
class AccessTest {
    /**
     * {@code given} is a state of {@link AccessScene}. The loser made the order's other offer, the link is the
     * payment's own, and {@code {userId}} is the buyer. Paths follow the API's base, unless they start with two slashes.
     * A seller who names themselves is proving an address, not attesting one, and so lacks a signature.
     */
    private static final String TABLE = """
            route                                   given      anon stranger loser link buyer seller service admin
            PUT /orders/{purchaseRequestId}         open        401      403   403  403   403    403     200   200
            GET /orders/{purchaseRequestId}         funded      401      404   200  404   200    200     200   200

            POST /intents                           open        401      404   403  403   200    403     403   403
            POST /shkeeper/intents                  open        401      404   403  403   200    403     403   403
            POST /request-network/intents           open        401      404   403  403   200    403     403   403
            POST /{id}/cancel                       open        401      404   404  403   200    403     403   200
            PUT /{id}/refund-address                open        401      404   404  200   200    403     403   403
            POST /verify                            seen        401      404   404  200   200    200     200   200
            POST /shkeeper/confirm-transaction      seen        401      404   404  200   200    200     200   200
            POST /callback                          seen        200      200   200  200   200    200     200   200
            POST /payments/{id}/fetch-tx            seen        401      404   404  200   200    200     200   200
            PUT /{id}                               seen        401      404   404  200   200    200     200   200
            PUT /{id} (cancel)                      open        401      404   404  403   200    403     403   200
            PUT /{id} (metadata)                    open        401      404   404  403   200    200     200   200
            POST /                                  open        401      403   403  403   403    403     201   201

            POST /decentralized/save                open        401      403   403  403   200    403     403   403
            PUT /decentralized/update               seen        401      404   404  200   200    200     200   200
            POST /decentralized/verify/{id}         seen        401      404   404  200   200    200     200   200
            POST /decentralized/verify-all-pending  seen        401      403   403  403   403    403     403   200
            GET /decentralized/status/{id}          funded      200      200   200  200   200    200     200   200
            GET /decentralized/receiver             funded      200      200   200  200   200    200     200   200
            POST /configuration                     open        200      200   200  200   200    200     200   200
            GET /shkeeper/config                    funded      200      200   200  200   200    200     200   200

            GET /{id}/funds                         funded      401      404   404  200   200    200     200   200
            GET /{id}/ledger                        funded      401      404   404  403   200    200     200   200
            POST /{id}/ship                         funded      401      403   403  403   403    403     200   200
            POST /{id}/deliver                      funded      401      404   404  403   200    403     200   200
            POST /{id}/dispute                      funded      401      404   404  403   200    200     200   200
            POST /{id}/dispute/resolve              disputed    401      403   403  403   403    403     403   200
            POST /{id}/accept                       short       401      403   403  403   403    403     403   200
            POST /{id}/adjustments                  funded      401      403   403  403   403    403     403   200
            POST /{id}/overrule                     funded      401      403   403  403   403    403     403   409

            POST /destinations/challenge            open        401      200   200  403   200    200     200   200
            POST /destinations                      open        401      200   200  403   200    200     200   200
            POST /destinations (attest)             open        401      403   403  403   403    400     403   200
            GET /destinations                       delivered   401      200   200  403   200    200     200   200
            GET /destinations (the seller's)        delivered   401      403   403  403   403    200     403   200

            POST /{id}/release                      delivered   401      403   403  403   403    403     403   200
            POST /{id}/refund                       delivered   401      403   403  403   403    403     403   200
            POST /{id}/release/confirm              released    401      403   403  403   403    403     403   200
            POST /{id}/refund/confirm               refunded    401      403   403  403   403    403     403   200
            POST /shkeeper/{id}/release             delivered   401      403   403  403   403    403     403   200
            POST /shkeeper/{id}/refund              delivered   401      403   403  403   403    403     403   200
            POST /shkeeper/{id}/release/confirm     released    401      403   403  403   403    403     403   200
            POST /shkeeper/{id}/refund/confirm      refunded    401      403   403  403   403    403     403   200
            POST /shkeeper/payout                   delivered   401      403   403  403   403    403     403   200
            GET /shkeeper/payout/status/{taskId}    payout      401      404   404  403   200    200     200   200
            POST /decentralized/admin-payout        delivered   401      403   403  403   403    403     403   200
            GET /instructions                       payout      401      403   403  403   403    403     403   200
            GET /instructions/{id}                  payout      401      403   403  403   403    403     403   200
            POST /instructions/{id}/approve         large       401      403   403  403   403    403     403   200
            POST /instructions/{id}/cancel          payout      401      403   403  403   403    403     403   200
            POST /instructions/{id}/retry           payout      401      403   403  403   403    403     403   200
            POST /instructions/{id}/settle          payout      401      403   403  403   403    403     403   409
            POST /instructions/batch                payout      401      403   403  403   403    403     403   200
            POST /fees/withdraw                     open        401      403   403  403   403    403     403   200
            POST /sweeps                            funded      401      403   403  403   403    403     403   200

            GET /{id}                               funded      401      404   404  200   200    200     200   200
            GET /{id} (a payout)                    payout      401      404   404  404   200    200     200   200
            GET /                                   funded      401      200   200  403   200    200     200   200
            GET /user/{userId}                      funded      401      403   403  403   200    403     403   200
            GET /decentralized/history/{userId}     funded      401      403   403  403   200    403     403   200
            GET /search                             funded      401      403   403  403   403    403     403   200
            GET /stats                              funded      401      200   200  403   200    200     200   200
            GET /stats/{userId}                     funded      401      403   403  403   200    403     403   200
            GET /payments/stats                     funded      401      403   403  403   403    403     403   200
            GET /export                             funded      401      200   200  403   200    200     200   200
            GET /export/{userId}                    funded      401      403   403  403   200    403     403   200
            GET /payments/export                    funded      401      403   403  403   403    403     403   200

            GET /health                             funded      200      200   200  200   200    200     200   200
            GET /{id}/debug                         funded      401      403   403  403   403    403     403   200
            GET /review                             funded      401      403   403  403   403    403     403   200
            POST /review/{id}/dismiss               finding     401      403   403  403   403    403     403   200
            POST /custody/moves                     funded      401      403   403  403   403    403     403   409
            GET /solvency                           funded      401      403   403  403   403    403     403   200
            POST /payments/cleanup-pending          open        401      403   403  403   403    403     403   200
            POST /payments/auto-fetch-missing       seen        401      403   403  403   403    403     403   200
            GET /shkeeper/wallet-monitor/status     funded      401      403   403  403   403    403     403   200
            GET /shkeeper/auto-webhook/status       funded      401      403   403  403   403    403     403   200

            GET /shkeeper/coins                     funded      401      200   200  403   200    200     200   200
            GET /shkeeper/quote                     funded      401      200   200  403   200    200     200   200
            GET /shkeeper/balances                  funded      401      403   403  403   403    403     403   200
            POST /shkeeper/webhook                  open        401      401   401  401   401    401     401   401
            POST /shkeeper/payout/webhook           open        401      401   401  401   401    401     401   401
            POST /request-network/webhook           open        401      401   401  401   401    401     401   401
            GET /shkeeper/webhook-stats             inbound     401      403   403  403   403    403     403   200
            GET /webhooks/deliveries                inbound     401      403   403  403   403    403     403   200
            GET /webhooks/deliveries/{id}           inbound     401      403   403  403   403    403     403   200
            POST /webhooks/deliveries/{id}/replay   inbound     401      403   403  403   403    403     403   200

            GET /webhooks/outbound                  outbound    401      403   403  403   403    403     403   200
            GET /webhooks/outbound/{id}             outbound    401      403   403  403   403    403     403   200
            POST /webhooks/outbound/{id}/redeliver  outbound    401      403   403  403   403    403     403   200

            GET /{id}/checkout                      open        401      404   404  200   200    200     200   200
            GET /console                            open        401      403   403  403   403    403     403   200
            GET //pay/{id}                          open        200      200   200  200   200    200     200   200
            GET //console                           open        200      200   200  200   200    200     200   200
            GET //assets/{version}/{path}           page        200      200   200  200   200    200     200   200
            """;

    /** Scenes by state, for as long as nothing has been added to their journal. */
    private static final Map<String, AccessScene> UNTOUCHED = new HashMap<>();

    @AutoClose
    private static final OutboundReceiver marketplace = new OutboundReceiver();

    @AutoClose
    private static final Market market = Market.start(
            "MarketplaceWebhookUrl", marketplace.url(), "MarketplaceWebhookSecret", OutboundReceiver.SECRET);

    /** In the order of the table's columns. */
    private enum Who {
        ANONYMOUS,
        STRANGER,
        LOSER,
        LINK,
        BUYER,
        SELLER,
        SERVICE,
        ADMIN;

        /** With paths that start at the server's root. */
        Caller in(Deal deal) {
            return switch (this) {
                case ANONYMOUS -> market.client.root();
                case STRANGER -> signedIn("stranger", "user");
                case LOSER -> signedIn(deal.rivalId, "user");
                case LINK -> holding(deal.intent.path("paymentUrl").asText().replaceFirst(".*token=", ""));
                case BUYER -> signedIn(deal.buyerId, "user");
                case SELLER -> signedIn(deal.sellerId, "user");
                case SERVICE -> signedIn("marketplace", "service");
                case ADMIN -> signedIn("admin-1", "admin");
            };
        }

        boolean isOutsider() {
            return this == ANONYMOUS || this == STRANGER || this == LOSER;
        }

        /** Those whom a word of docs/openapi.yaml stands for. */
        static Set<Who> called(String word) {
            return switch (word) {
                case "anyone" -> EnumSet.allOf(Who.class);
                case "any user" -> EnumSet.complementOf(EnumSet.of(ANONYMOUS, LINK));
                case "that user" -> Set.of(BUYER);
                case "losing seller" -> Set.of(LOSER);
                case "provider" -> Set.of();
                default -> Set.of(valueOf(word.toUpperCase(Locale.ROOT)));
            };
        }
    }

    private record Row(String route, String given, Map<Who, Integer> statuses) {
        static Row parse(String line) {
            List<String> cells = List.of(line.split(" {2,}", -1));
            assertThat(cells).hasSize(2 + Who.values().length);
            Map<Who, Integer> statuses = new EnumMap<>(Who.class);
            int column = 2;
            for (Who who : Who.values()) statuses.put(who, Integer.valueOf(cells.get(column++)));
            return new Row(cells.get(0), cells.get(1), statuses);
        }

        String method() {
            return route.substring(0, route.indexOf(' '));
        }

        String key() {
            return method() + " " + fromRoot(route.split(" ", -1)[1]);
        }

        Stream<Who> allowed() {
            // A 409 is about the state of the order, so the caller was let in.
            return statuses.keySet().stream().filter(who -> statuses.get(who) < 300 || statuses.get(who) == 409);
        }

        @Override
        public String toString() {
            return route;
        }
    }

    static List<Row> rows() {
        return TABLE.lines()
                .skip(1)
                .filter(line -> !line.isBlank())
                .map(Row::parse)
                .toList();
    }

    @Test
    void everyRouteOfTheTemplateHasARow() {
        assertThat(rows().stream().map(Row::key).distinct())
                .containsExactlyInAnyOrderElementsOf(RoutesOfTemplate.all());
    }

    @Test
    void theDescriptionNamesThoseWhomTheTableLetsIn() {
        SoftAssertions.assertSoftly(softly -> rows().stream()
                .collect(Collectors.groupingBy(Row::key, Collectors.flatMapping(Row::allowed, Collectors.toSet())))
                .forEach((key, allowed) -> softly.assertThat(
                                OpenApi.published().who(key).stream().flatMap(word -> Who.called(word).stream()))
                        .as(key)
                        .containsExactlyInAnyOrderElementsOf(allowed)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("rows")
    void eachCallerGetsTheirStatusAndOutsidersLearnNothing(Row row) {
        SoftAssertions.assertSoftly(softly -> row.statuses().forEach((who, expected) -> {
            UNTOUCHED.computeIfPresent(row.given(), (given, kept) -> kept.hasChanged() ? null : kept);
            AccessScene scene = UNTOUCHED.computeIfAbsent(row.given(), given -> new AccessScene(market, given));
            Caller caller = who.in(scene.deal);
            JsonNode body = scene.body(row.route(), caller);
            assertThat(OpenApi.published().faultsOfRequest(row.key(), body))
                    .as("%s with %s", row, body)
                    .isEmpty();

            Answer answer = caller.send(row.method(), fromRoot(scene.path(row.route())), body.isEmpty() ? "" : body);

            softly.assertThat(answer.status())
                    .as("%s as %s: %.300s", row, who, answer.body())
                    .isEqualTo(expected);
            if (who.isOutsider())
                softly.assertThat(answer.body()).as("%s as %s", row, who).doesNotContain(scene.secrets());
            if (expected >= 400)
                softly.assertThat(scene.hasChanged())
                        .as("%s as %s changed the order", row, who)
                        .isFalse();
        }));
    }

    private static Caller signedIn(String userId, String role) {
        return holding(market.client.token(userId, role));
    }

    private static Caller holding(String token) {
        return market.client.root().header("Authorization", "Bearer " + token);
    }

    private static String fromRoot(String path) {
        return path.startsWith("//") ? path.substring(1) : Routes.BASE + path.replaceFirst("^/(?=\\?|$)", "");
    }
}
