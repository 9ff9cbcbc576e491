/** The one check that every payout passes just before it can be signed or sent. */
@NullMarked
package dev.holdfast.core.usecase.gate;

import org.jspecify.annotations.NullMarked;
