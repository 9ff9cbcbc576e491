/** Small tools that every part of the sandbox uses. */
@NullMarked
package dev.holdfast.sandbox.support;

import org.jspecify.annotations.NullMarked;
