/** Journals, and what must be unique or findable across orders. All reads are consistent. Look-up rows are written
 * before the commit, so a crash can leave an unused row but never a payment that cannot be found. */
@NullMarked
package dev.holdfast.core.port.store;

import org.jspecify.annotations.NullMarked;
