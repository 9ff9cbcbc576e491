/** Warms a function up before SnapStart takes its snapshot. */
@NullMarked
package dev.holdfast.adapters.priming;

import org.jspecify.annotations.NullMarked;
