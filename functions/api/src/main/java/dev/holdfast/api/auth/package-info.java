/** Who is calling. */
@NullMarked
package dev.holdfast.api.auth;

import org.jspecify.annotations.NullMarked;
