/** The requests that {@code load} sends and {@code simulate} plays. */
@NullMarked
package io.duedisk.workload;

import org.jspecify.annotations.NullMarked;
