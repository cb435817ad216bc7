/**
 * Recognises a trace's format, and turns its lines into requests. There are three kinds of reader: of tables, each format of
 * which is a {@code TableLayout} and perhaps a {@code Dialect}; of block events, which {@code RequestTracker} joins into
 * requests; and of fio's iolog.
 */
@NullMarked
package io.duedisk.workload.trace.format;

import org.jspecify.annotations.NullMarked;
