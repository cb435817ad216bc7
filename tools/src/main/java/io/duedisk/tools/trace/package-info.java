/** Reads block traces as people save them, fits them to the disk, and writes our own format. */
@NullMarked
package io.duedisk.tools.trace;

import org.jspecify.annotations.NullMarked;
