/** The options that several commands share. */
@NullMarked
package io.duedisk.tools.options;

import org.jspecify.annotations.NullMarked;
