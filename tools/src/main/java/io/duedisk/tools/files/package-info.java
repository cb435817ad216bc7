/** The files that users name on a command line, to be read or written. */
@NullMarked
package io.duedisk.tools.files;

import org.jspecify.annotations.NullMarked;
