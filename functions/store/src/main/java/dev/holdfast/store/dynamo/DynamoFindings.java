package dev.holdfast.store.dynamo;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Findings;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Open findings in one partition; dismissed ones are kept in another, with who dismissed them and why. */
record DynamoFindings(Table table) implements Findings {
    private static final String OPEN = "finding#open";
    private static final String DISMISSED = "finding#dismissed";

    record Dismissal(Finding finding, Actor admin, String reason, Instant at) {}

    @Override
    public void report(Finding finding) {
        if (!isDismissed(finding.id())) table.putIfAbsent(Table.Row.of(new Table.Key(OPEN, finding.id()), finding));
    }

    @Override
    public List<Finding> open() {
        return table.query(Table.Range.all(OPEN), Finding.class).toList();
    }

    @Override
    public void update(Finding finding) {
        table.put(Table.Row.of(new Table.Key(OPEN, finding.id()), finding));
    }

    @Override
    public List<Finding> open(String idPrefix) {
        return table.query(Table.Range.beginningWith(OPEN, idPrefix), Finding.class)
                .toList();
    }

    @Override
    public List<Finding> dismissed(String idPrefix) {
        return table.query(Table.Range.beginningWith(DISMISSED, idPrefix), Dismissal.class)
                .map(Dismissal::finding)
                .toList();
    }

    @Override
    public void clear(String id) {
        table.delete(new Table.Key(OPEN, id));
    }

    @Override
    public boolean dismiss(String id, Actor admin, String reason, Instant at) {
        Optional<Finding> finding = table.get(new Table.Key(OPEN, id), Finding.class);
        if (finding.isEmpty()) return isDismissed(id);
        table.putIfAbsent(Table.Row.of(new Table.Key(DISMISSED, id), new Dismissal(finding.get(), admin, reason, at)));
        clear(id);
        return true;
    }

    private boolean isDismissed(String id) {
        return table.get(new Table.Key(DISMISSED, id), Dismissal.class).isPresent();
    }
}
