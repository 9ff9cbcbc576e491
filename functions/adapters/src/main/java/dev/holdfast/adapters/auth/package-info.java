/** Who is calling. */
@NullMarked
package dev.holdfast.adapters.auth;

import org.jspecify.annotations.NullMarked;
