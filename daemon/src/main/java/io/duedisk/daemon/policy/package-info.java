/** The policies, one a file, and their registry. */
@NullMarked
package io.duedisk.daemon.policy;

import org.jspecify.annotations.NullMarked;
