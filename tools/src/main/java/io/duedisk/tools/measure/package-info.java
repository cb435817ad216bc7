/** Writes a drive's profile from what a host can see: fio reads the drive, and the model is fitted to the results. */
@NullMarked
package io.duedisk.tools.measure;

import org.jspecify.annotations.NullMarked;
