/** Compares a drive's model with service times that were measured on the real drive. */
@NullMarked
package io.duedisk.tools.validation;

import org.jspecify.annotations.NullMarked;
