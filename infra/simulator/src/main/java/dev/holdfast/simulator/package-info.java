/** Runs the real use cases through random, faulty histories, each of which follows from one number. */
@NullMarked
package dev.holdfast.simulator;

import org.jspecify.annotations.NullMarked;
