/** The {@code duedisk} command, which gathers all the others under one name. */
@NullMarked
package io.duedisk.tools;

import org.jspecify.annotations.NullMarked;
