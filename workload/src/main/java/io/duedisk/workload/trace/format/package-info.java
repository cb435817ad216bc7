/** Recognises a trace's format, and turns its lines into requests. */
@NullMarked
package io.duedisk.workload.trace.format;

import org.jspecify.annotations.NullMarked;
