/** The daemon's own scheduling core, driven in virtual time. */
@NullMarked
package io.duedisk.tools.simulate;

import org.jspecify.annotations.NullMarked;
