/** What the use cases need from outside. */
@NullMarked
package dev.holdfast.core.port;

import org.jspecify.annotations.NullMarked;
