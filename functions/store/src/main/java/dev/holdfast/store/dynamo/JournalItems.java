package dev.holdfast.store.dynamo;

import com.fasterxml.jackson.databind.JavaType;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.core.domain.ledger.Posting;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;

/**
 * A commit as a DynamoDB item. The hash covers the body's text exactly as stored, which is never encoded again, so it
 * does not depend on what a JSON library emits.
 */
public final class JournalItems<F> {
    public static final String JOURNAL = "journal";
    public static final String VERSION = "version";

    private static final String FORMAT = "1";

    private final JavaType bodyType;

    record Body<F>(Instant at, Command command, String attempt, List<F> facts, List<Posting> postings) {}

    public JournalItems(Class<F> factType) {
        this.bodyType = StoredJson.generic(Body.class, factType);
    }

    public Map<String, AttributeValue> toItem(Commit<F> commit) {
        String version = Long.toString(commit.version());
        String body = StoredJson.write(
                new Body<>(
                        commit.at(),
                        commit.command(),
                        commit.attempt(),
                        commit.decision().facts(),
                        commit.decision().postings()),
                bodyType);
        return Map.of(
                JOURNAL,
                AttributeValue.fromS(commit.journal()),
                VERSION,
                AttributeValue.fromN(version),
                "format",
                AttributeValue.fromN(FORMAT),
                "body",
                AttributeValue.fromS(body),
                "previousHash",
                AttributeValue.fromS(commit.previousHash()),
                "hash",
                AttributeValue.fromS(Sha256.ofFields(FORMAT, commit.journal(), version, commit.previousHash(), body)));
    }

    /** Checks the hash chain of all of a journal's items, given in order. */
    public History<F> toHistory(String journal, Iterable<Map<String, AttributeValue>> items) {
        List<Commit<F>> commits = new ArrayList<>();
        String previousHash = History.NO_HASH;
        for (Map<String, AttributeValue> item : items) {
            long version = commits.size() + 1L;
            try {
                commits.add(toCommit(journal, version, previousHash, item));
            } catch (IllegalStateException bad) {
                throw new BrokenJournal(journal, version, String.valueOf(bad.getMessage()), bad);
            }
            previousHash = text(item, "hash");
        }
        return new History<>(commits, previousHash);
    }

    private Commit<F> toCommit(String journal, long version, String previousHash, Map<String, AttributeValue> item) {
        if (!text(item, VERSION).equals(Long.toString(version))) throw new IllegalStateException("it is missing");
        if (!text(item, "format").equals(FORMAT))
            throw new IllegalStateException("it has the unknown format " + text(item, "format"));
        if (!text(item, "hash")
                .equals(Sha256.ofFields(
                        FORMAT, journal, Long.toString(version), text(item, "previousHash"), text(item, "body")))) {
            throw new IllegalStateException("its content does not match its hash");
        }
        if (!text(item, "previousHash").equals(previousHash))
            throw new IllegalStateException("it does not follow from the commit before it");
        @SuppressWarnings("unchecked") // bodyType is Body<F>
        Body<F> body = (Body<F>) StoredJson.read(text(item, "body"), bodyType);
        return new Commit<>(
                journal,
                version,
                body.at(),
                body.command(),
                body.attempt(),
                new Decision<>(body.facts(), body.postings()),
                previousHash);
    }

    private static String text(Map<String, AttributeValue> item, String name) {
        AttributeValue value = item.get(name);
        String text = value == null ? null : value.s() != null ? value.s() : value.n();
        if (text == null) throw new IllegalStateException("it has no " + name);
        return text;
    }
}
