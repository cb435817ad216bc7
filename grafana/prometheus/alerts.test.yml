# promtool test rules alerts.test.yml
# Each test has a daemon that is well and one that is not, and the alert must name only the second.
rule_files:
  - alerts.yml
evaluation_interval: 5s

tests:
  - name: miss ratio
    interval: 5s
    input_series:
      - {series: 'duedisk_deadlines_total{instance="well",kind="read"}', values: 0+100x40}
      - {series: 'duedisk_missed_deadlines_total{instance="well",kind="read"}', values: 0+24x40}
      - {series: 'duedisk_deadlines_total{instance="idle",kind="read"}', values: 7+0x40}
      - {series: 'duedisk_missed_deadlines_total{instance="idle",kind="read"}', values: 7+0x40}
      - {series: 'duedisk_deadlines_total{instance="ill",kind="read"}', values: 0+100x40}
      - {series: 'duedisk_missed_deadlines_total{instance="ill",kind="read"}', values: 0+26x40}
    alert_rule_test:
      - {alertname: DuediskMissRatioHigh, eval_time: 30s, exp_alerts: []}
      - alertname: DuediskMissRatioHigh
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations:
              summary: Over a quarter of the deadlines are missed; lower the load or try another policy.
      - {alertname: DuediskBufferOverflow, eval_time: 3m, exp_alerts: []}

  - name: buffer overflow
    interval: 5s
    input_series:
      - {series: 'duedisk_deadlines_total{instance="well",kind="write"}', values: 0+100x40}
      - {series: 'duedisk_missed_deadlines_total{instance="well",kind="write"}', values: 0+4x40}
      - {series: 'duedisk_deadlines_total{instance="ill",kind="write"}', values: 0+100x40}
      - {series: 'duedisk_missed_deadlines_total{instance="ill",kind="write"}', values: 0+6x40}
    alert_rule_test:
      - alertname: DuediskBufferOverflow
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations:
              summary: Over 5% of the writes find the write buffer full; raise buffer-size or space-threshold.

  - name: emulator or daemon down
    interval: 5s
    input_series:
      - {series: 'duedisk_emulator_up{instance="blip"}', values: 1 1 1 1 0 1 1}
      - {series: 'duedisk_emulator_up{instance="ill"}', values: 1 0 0 0 0 0 0}
      - {series: 'up{job="duedisk",instance="well"}', values: 1+0x6}
      - {series: 'up{job="duedisk",instance="ill"}', values: 0+0x6}
      - {series: 'duedisk_storage_failing{instance="well"}', values: 0+0x6}
      - {series: 'duedisk_storage_failing{instance="ill"}', values: 1+0x6}
    alert_rule_test:
      - alertname: DuediskStorageFailing
        eval_time: 20s
        exp_alerts:
          - exp_labels: {instance: ill, severity: critical}
            exp_annotations:
              summary: The storage is full or failing; 'duedisk admin status' says how.
      - alertname: DuediskEmulatorDown
        eval_time: 20s
        exp_alerts:
          - exp_labels: {instance: ill, severity: critical}
            exp_annotations:
              summary: The daemon has lost its emulator; 'duedisk admin status' says why.
      - alertname: DuediskDaemonDown
        eval_time: 20s
        exp_alerts:
          - exp_labels: {job: duedisk, instance: ill, severity: critical}
            exp_annotations:
              summary: Prometheus cannot reach the daemon.

  - name: timer late
    interval: 5s
    input_series:
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="well",le="0.001"}', values: 0+995x40}
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="well",le="0.01"}', values: 0+1000x40}
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="well",le="+Inf"}', values: 0+1000x40}
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="ill",le="0.001"}', values: 0+950x40}
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="ill",le="0.01"}', values: 0+1000x40}
      - {series: 'duedisk_emulator_timer_lateness_seconds_bucket{instance="ill",le="+Inf"}', values: 0+1000x40}
    alert_rule_test:
      - alertname: DuediskEmulatorTimerLate
        eval_time: 3m
        exp_alerts:
          - exp_labels: {instance: ill, severity: warning}
            exp_annotations:
              summary: Accesses end over 1 ms late, which distorts the results; give the emulator a free core.
