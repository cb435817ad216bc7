/** The disk as every side sees it: its geometry and timing, its identity, how a request ends. Public API. */
@NullMarked
package io.duedisk.disk;

import org.jspecify.annotations.NullMarked;
