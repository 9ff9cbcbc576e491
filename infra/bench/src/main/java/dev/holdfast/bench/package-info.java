/** Measures the service against the sandbox, and tries to break it there. */
@NullMarked
package dev.holdfast.bench;

import org.jspecify.annotations.NullMarked;
