/** A JSON-RPC proxy that makes a healthy node misbehave as hosted ones do. */
@NullMarked
package dev.holdfast.faults;

import org.jspecify.annotations.NullMarked;
