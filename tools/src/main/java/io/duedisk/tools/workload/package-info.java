/** The requests that {@code load} sends and {@code simulate} plays, and the score of how they fared. */
@NullMarked
package io.duedisk.tools.workload;

import org.jspecify.annotations.NullMarked;
