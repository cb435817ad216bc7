/** Tables and progress lines for a terminal. */
@NullMarked
package io.duedisk.tools.console;

import org.jspecify.annotations.NullMarked;
