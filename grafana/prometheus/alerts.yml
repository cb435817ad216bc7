groups:
  - name: duedisk
    rules:
      - alert: DuediskMissRatioHigh
        expr: >-
          sum by (instance) (rate(duedisk_missed_deadlines_total[1m]))
          / (sum by (instance) (rate(duedisk_deadlines_total[1m])) > 0) > 0.25
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: Over a quarter of the deadlines are missed; lower the load or try another policy.

      - alert: DuediskBufferOverflow
        expr: >-
          sum by (instance) (rate(duedisk_missed_deadlines_total{kind="write"}[1m]))
          / (sum by (instance) (rate(duedisk_deadlines_total{kind="write"}[1m])) > 0) > 0.05
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: Over 5% of the writes find the write buffer full; raise buffer-size or space-threshold.

      - alert: DuediskEmulatorDown
        expr: duedisk_emulator_up == 0
        for: 10s
        labels:
          severity: critical
        annotations:
          summary: The daemon has lost its emulator; 'duedisk admin status' says why.

      - alert: DuediskEmulatorTimerLate
        expr: >-
          histogram_quantile(0.99,
          sum by (instance, le) (rate(duedisk_emulator_timer_lateness_seconds_bucket[1m]))) > 0.001
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: Accesses end over 1 ms late, which distorts the results; give the emulator a free core.

      - alert: DuediskDaemonDown
        expr: up{job="duedisk"} == 0
        for: 10s
        labels:
          severity: critical
        annotations:
          summary: Prometheus cannot reach the daemon.

      - alert: DuediskStorageFailing
        expr: duedisk_storage_failing == 1
        for: 10s
        labels:
          severity: critical
        annotations:
          summary: The storage is full or failing; 'duedisk admin status' says how.
