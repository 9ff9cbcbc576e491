/** Warms a function up before SnapStart takes its snapshot. */
@NullMarked
package dev.holdfast.runtime.priming;

import org.jspecify.annotations.NullMarked;
