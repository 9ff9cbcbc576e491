/** What waits for a person. */
@NullMarked
package dev.holdfast.core.domain.review;

import org.jspecify.annotations.NullMarked;
