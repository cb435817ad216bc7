package io.duedisk.workload;

import java.util.Map;

/** A job as it is run, in the fio options that shape its load. They name no target, command, log, priority or runtime. */
public record FioJob(String className, Map<String, String> options) {}
