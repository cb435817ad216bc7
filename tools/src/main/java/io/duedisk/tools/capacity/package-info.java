/** Finds the most load that each policy carries within a share of missed deadlines. {@code Comparison} is the way in. */
@NullMarked
package io.duedisk.tools.capacity;

import org.jspecify.annotations.NullMarked;
