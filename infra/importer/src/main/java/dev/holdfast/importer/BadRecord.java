package dev.holdfast.importer;

/** A record cannot be stored, for a reason that names the field. */
final class BadRecord extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadRecord(String reason) {
        super(reason, null, false, false);
    }
}
