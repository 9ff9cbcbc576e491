/** Commands that work on a running deployment, be it a sandbox or a stack on AWS. */
@NullMarked
package dev.holdfast.cli.operator;

import org.jspecify.annotations.NullMarked;
