/** The assets and wallets in use, and moves from a lost wallet to its successor. */
@NullMarked
package dev.holdfast.core.usecase.custody;

import org.jspecify.annotations.NullMarked;
