/**
 * A second opinion on every commit. It reads the core's facts as plain data, checks them against what is really on the
 * chain, and keeps its own books by its own rules. It calls none of the core's.
 */
@NullMarked
package dev.holdfast.simulator.model;

import org.jspecify.annotations.NullMarked;
