/** The command-line options that choose a drive. */
@NullMarked
package io.duedisk.drive.cli;

import org.jspecify.annotations.NullMarked;
