/** Which old records to believe, and what they put on the books. */
@NullMarked
package dev.holdfast.importer.rules;

import org.jspecify.annotations.NullMarked;
