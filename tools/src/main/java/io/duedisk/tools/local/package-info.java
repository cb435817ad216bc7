/** A daemon in this process with an emulator as its child, for {@code up} and {@code demo}. */
@NullMarked
package io.duedisk.tools.local;

import org.jspecify.annotations.NullMarked;
