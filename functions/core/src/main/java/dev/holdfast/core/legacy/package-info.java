/** Takes over the payments of an older system: which records to believe, and what they put on the books. */
@NullMarked
package dev.holdfast.core.legacy;

import org.jspecify.annotations.NullMarked;
