/** Runs fio's jobs as a workload: where each request goes, and when. */
@NullMarked
package io.duedisk.workload.job;

import org.jspecify.annotations.NullMarked;
