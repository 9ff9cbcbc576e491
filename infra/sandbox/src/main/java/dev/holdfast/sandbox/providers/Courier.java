package dev.holdfast.sandbox.providers;

import dev.holdfast.sandbox.providers.Letter.State;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Delivers one provider's webhooks, as well or as badly as the {@code webhooks} switch says. */
public final class Courier {
    private static final Pattern LOOPBACK = Pattern.compile("http://(127\\.0\\.0\\.1|localhost)(:\\d{1,5})?(/\\S*)?");
    private static final String MODE = "webhooks";
    private static final int NO_ANSWER = 0;

    /** Made on first use, since most sandboxes never send a webhook. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
    }

    private final Shelf<Letter> letters;
    private final Switches switches;
    private final Clock clock;

    Courier(Surroundings around, Switches switches) {
        this.letters = around.shelf("webhooks", Letter.class);
        this.switches = switches;
        this.clock = around.clock();
        switches.choice(MODE, "deliver", "drop", "hold", "duplicate", "reverse");
    }

    /** Returns the delivery's id. */
    public String post(String kind, String subject, String url, String content) {
        String id = Ids.ulid(clock.instant());
        letters.add(new Letter(id, kind, subject, url, content, State.PENDING, clock.millis(), List.of()));
        return id;
    }

    List<Letter> all() {
        return letters.all();
    }

    /** Posts every webhook once more, under new delivery ids. */
    List<String> replay() {
        return letters.all().stream()
                .map(letter -> List.of(letter.kind(), letter.subject(), letter.url(), letter.content()))
                .distinct()
                .map(parts -> post(parts.get(0), parts.get(1), parts.get(2), parts.get(3)))
                .toList();
    }

    /** Holds no lock that a call to the provider needs, because the receiver may make one before it answers. */
    synchronized void deliverDue(Postage postage) {
        String mode = switches.get(MODE);
        if (mode.equals("hold")) return;
        var due = new ArrayList<>(
                letters.where(letter -> letter.state() == State.PENDING && letter.dueAt() <= clock.millis()));
        if (mode.equals("reverse")) Collections.reverse(due);
        for (Letter letter : due) {
            if (mode.equals("drop")) {
                letters.replace(letter, letter.then(State.DROPPED, letter.dueAt(), letter.statuses()));
                continue;
            }
            if (mode.equals("duplicate")) send(letter, postage);
            letters.replace(letter, attempt(letter, postage));
        }
    }

    private Letter attempt(Letter letter, Postage postage) {
        int status = send(letter, postage);
        List<Integer> statuses =
                Stream.concat(letter.statuses().stream(), Stream.of(status)).toList();
        if (postage.accepts(status)) return letter.then(State.ACCEPTED, letter.dueAt(), statuses);
        return postage.pauseAfter(letter, statuses.size())
                .map(pause -> letter.then(State.PENDING, clock.millis() + pause.toMillis(), statuses))
                .orElseGet(() -> letter.then(State.GIVEN_UP, letter.dueAt(), statuses));
    }

    /** The answer's status. Nothing leaves this machine, whatever URL an invoice was given. */
    static int send(Letter letter, Postage postage) {
        if (!LOOPBACK.matcher(letter.url()).matches()) return NO_ANSWER;
        Postage.Envelope envelope = postage.seal(letter);
        try {
            var request = HttpRequest.newBuilder(URI.create(letter.url()))
                    .timeout(postage.timeout())
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(envelope.body()));
            envelope.headers().forEach(request::header);
            return Shared.CLIENT
                    .send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
        } catch (IOException | IllegalArgumentException e) {
            return NO_ANSWER;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return NO_ANSWER;
        }
    }
}
