/** What the daemon records about its work, for Prometheus, the live page and {@code admin status}. */
@NullMarked
package io.duedisk.daemon.metrics;

import org.jspecify.annotations.NullMarked;
