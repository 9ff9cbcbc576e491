package dev.holdfast.fanout.sockets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.order.OrderId;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sends a returning client what was announced in its rooms while it was away. */
record Replay(Wiring wiring, Backlog backlog, Gateway gateway) {
    /** An announcement is noted at most a function's time-out before it is sent; the rest allows for clocks. */
    private static final Duration OVERLAP = Duration.ofMinutes(1);

    private static final int ENTRIES_PER_PAGE = 25;
    private static final Pattern CURSOR = Pattern.compile("\\d{1,15}");
    private static final Pattern PAGE = Pattern.compile("\\d{15}-[0-9a-f]{24}");

    static String cursorAt(Instant time) {
        return Long.toString(time.toEpochMilli());
    }

    /**
     * Replays one page and returns the data of the reply. Each journal goes from the first commit that may have been
     * missed to its very end, so whatever arrives live meanwhile is either a repeat or newer.
     */
    ObjectNode resume(Connection connection, Set<String> channels, Fields frame) {
        Instant now = wiring.clock().instant();
        Instant since = timeOf(frame.id("since")).minus(OVERLAP);
        Optional<String> page = frame.optionalText("page").map(Replay::checkedPage);
        List<Backlog.Entry> entries = backlog.from(
                page.orElse(Backlog.positionAt(since)), Channel.personal(connection.actor()), ENTRIES_PER_PAGE + 1);
        Stream<String> followed = channels.stream().filter(channel -> page.isEmpty() && OrderId.isJournal(channel));
        Stream<String> noted = entries.stream().limit(ENTRIES_PER_PAGE).map(Backlog.Entry::journal);
        for (String journal : Stream.concat(noted, followed).distinct().toList()) {
            long heard = backlog.placeOf(journal).versionBefore(since);
            Chronicle chronicle = Chronicle.read(wiring.storage(), journal);
            List<ObjectNode> frames = Frames.events(chronicle, chronicle.after(heard), connection.actor(), channels);
            frames.forEach(missed -> missed.put("replayed", true));
            if (!gateway.send(connection.id(), frames)) break;
        }
        boolean more = entries.size() > ENTRIES_PER_PAGE;
        return Json.object()
                .put("nextPage", more ? entries.get(ENTRIES_PER_PAGE).position() : null)
                .put("cursor", more ? null : cursorAt(now))
                .put("complete", since.isAfter(now.minus(Backlog.KEPT)));
    }

    private static Instant timeOf(String cursor) {
        if (!CURSOR.matcher(cursor).matches()) {
            throw Refusal.badInput("invalid_field", "since", "since must be the cursor of a pong or resumed event");
        }
        return Instant.ofEpochMilli(Long.parseLong(cursor));
    }

    private static String checkedPage(String page) {
        if (PAGE.matcher(page).matches()) return page;
        throw Refusal.badInput("invalid_field", "page", "page must be the nextPage of a resumed event");
    }
}
