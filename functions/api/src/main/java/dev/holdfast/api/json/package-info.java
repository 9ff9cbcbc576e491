/** JSON as callers write and read it. */
@NullMarked
package dev.holdfast.api.json;

import org.jspecify.annotations.NullMarked;
