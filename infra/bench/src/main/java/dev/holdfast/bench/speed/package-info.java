/** Each figure beside its floor, measured in the same run. */
@NullMarked
package dev.holdfast.bench.speed;

import org.jspecify.annotations.NullMarked;
