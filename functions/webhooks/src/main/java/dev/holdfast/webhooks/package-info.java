/** The function that providers post to. */
@NullMarked
package dev.holdfast.webhooks;

import org.jspecify.annotations.NullMarked;
