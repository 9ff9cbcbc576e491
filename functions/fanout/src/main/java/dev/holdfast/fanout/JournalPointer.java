package dev.holdfast.fanout;

/** A queue message. It only says that a journal has grown, so a duplicate, a gap or a reordering is harmless. */
record JournalPointer(String journal, long version) {}
