/** The AWS services that functions call, behind one endpoint that checks each call against the template's policies. */
@NullMarked
package dev.holdfast.sandbox.aws;

import org.jspecify.annotations.NullMarked;
