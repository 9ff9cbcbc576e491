/** Takes in what providers say, whether they sent it or had to be asked. */
@NullMarked
package dev.holdfast.core.usecase.reconcile;

import org.jspecify.annotations.NullMarked;
