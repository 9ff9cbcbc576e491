/** What is kept in DynamoDB. It knows nothing of the API. */
@NullMarked
package dev.holdfast.store;

import org.jspecify.annotations.NullMarked;
