/** The experiments of sections 6 and 7 of the paper, its figures, and its claims put to the test. */
@NullMarked
package io.duedisk.tools.paper;

import org.jspecify.annotations.NullMarked;
