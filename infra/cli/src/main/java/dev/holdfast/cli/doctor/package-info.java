/** The checks behind {@code ./holdfast doctor}. They only read. */
@NullMarked
package dev.holdfast.cli.doctor;

import org.jspecify.annotations.NullMarked;
