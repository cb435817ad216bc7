/** Opens the files that users name: any input, and the CSV that duedisk writes. */
@NullMarked
package io.duedisk.workload.file;

import org.jspecify.annotations.NullMarked;
