/** Turns a file, as it was saved or downloaded, into lines of text. */
@NullMarked
package io.duedisk.workload.trace.source;

import org.jspecify.annotations.NullMarked;
