package io.duedisk.workload.job.file;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What becomes of each of fio's options. One is either modelled, or cannot change which requests are sent and when, or
 * is refused unless it has the value that turns it off. Any other is refused too, so none is ever ignored by oversight.
 */
final class KnownOptions {
    private static final Map<String, String> ALIASES = pairs("""
            readwrite=rw blocksize=bs blocksize_range=bsrange blockalign=ba blocksize_unaligned=bs_unaligned
            io_limit=io_size fileoffset=offset timeout=runtime wait_for_previous=stonewall nr_files=nrfiles
            iodepth_batch_submit=iodepth_batch iodepth_batch_complete=iodepth_batch_complete_min fill_fs=fill_device
            ratemin=rate_min ratecycle=rate_cycle allrandrepeat=randrepeat iomem=mem mem_align=iomem_align
            ss=steadystate ss_dur=steadystate_duration ss_ramp=steadystate_ramp_time
            ss_interval=steadystate_check_interval data_placement=dataplacement""");

    private static final Set<String> MODELLED = words("""
            name ioengine uri filename directory filename_format nrfiles filesize file_service_type openfiles
            zonemode zonesize zonerange zoneskip file_append verify_backlog direct buffered sync kb_base
            rw rw_sequencer rwmixread rwmixwrite percentage_random bs bsrange bssplit ba
            size io_size number_ios loops offset offset_increment offset_align
            random_distribution norandommap random_generator verify do_verify
            iodepth iodepth_low iodepth_batch_complete_min io_submit_mode numjobs
            thinktime thinktime_blocks thinktime_blocks_type rate rate_iops rate_process
            runtime time_based startdelay ramp_time stonewall wait_for fsync fdatasync end_fsync fsync_on_close
            new_group exitall exit_what max_latency latency_target latency_percentile latency_window latency_run
            ioscheduler prio prioclass priohint cmdprio cmdprio_class cmdprio_hint cmdprio_percentage cmdprio_bssplit""");

    /** Reports and logs; the data's content; the host's memory, CPUs and files; how calls are made; and errors. */
    private static final Set<String> HARMLESS = words("""
            description group_reporting stats unified_rw_reporting unit_base significant_figures
            clat_percentiles lat_percentiles slat_percentiles percentile_list disk_util gtod_reduce gtod_cpu
            disable_lat disable_clat disable_slat disable_bw disable_bw_measurement clocksource job_start_clock_id
            bwavgtime iopsavgtime rate_cycle block_error_percentiles per_job_logs
            write_bw_log write_lat_log write_iops_log write_hist_log write_iolog log_entries log_avg_msec log_hist_msec
            log_hist_coarseness log_window_value log_max_value log_offset log_prio log_issue_time log_compression
            log_compression_cpus log_store_compressed log_alternate_epoch log_unix_epoch log_alternate_epoch_clock_id

            zero_buffers refill_buffers scramble_buffers buffer_pattern buffer_compress_percentage buffer_compress_chunk
            dedupe_percentage dedupe_global dedupe_mode dedupe_working_set_percentage write_hint
            verify_interval verify_offset verify_pattern verify_pattern_interval verify_fatal verify_dump verify_async
            verify_async_cpus verify_state_save verify_write_sequence verify_header_seed verify_backlog_batch

            thread comm nice uid gid cpumask cpus_allowed cpus_allowed_policy numa_cpu_nodes numa_mem_policy
            mem iomem_align hugepage-size lockmem
            invalidate fadvise_hint fallocate overwrite unlink create_serialize create_fsync create_on_open
            allow_file_create allow_mounted_write unique_filename filetype unlink_each_loop

            randrepeat randseed softrandommap thinktime_spin rate_ignore_thinktime
            iodepth_batch iodepth_batch_complete_max userspace_reap hipri hipri_percentage fixedbufs registerfiles
            sqthread_poll sqthread_poll_cpu nonvectored force_async libaio_vectored cmd_type

            continue_on_error ignore_error error_dump exitall_on_error
            steadystate_duration steadystate_ramp_time steadystate_check_interval""");

    /** Each with the value that turns it off, if it has one. */
    private static final Map<String, String> NOT_MODELLED = pairs("""
            opendir= fill_device=0 lockfile=none create_only=0
            pre_read=0 end_syncfs=0 sync_file_range= write_barrier=0 atomic=0 serialize_overlap=0
            bs_unaligned=0 bs_is_seq_rand=0 num_range=1 sprandom=0 random_sequence_stride=0 ramp_size=0
            verify_only=0 verify_state_load=0 experimental_verify=0 trim_percentage=0 trim_backlog=0
            read_iolog= merge_blktrace_file= zonecapacity=0
            max_open_zones=0 job_max_open_zones=0 fdp=0 dataplacement=none
            cgroup= cgroup_weight= thinkcycles=0 thinktime_iotime=0
            flow=0 flow_id=0 flow_sleep=0
            profile= nowait=0 uncached=0 readfua=0 writefua=0""");

    /** These can only end a run early, or do something outside it. */
    private static final Map<String, String> WARNED = Map.of(
            "exec_prerun", "duedisk runs nothing that a job file names",
            "exec_postrun", "duedisk runs nothing that a job file names",
            "steadystate", "fio would stop once the job is steady, while here it runs to its end",
            "rate_min", "fio would fail below this rate, while here the job goes on; capacity has --floor",
            "rate_iops_min", "fio would fail below this rate, while here the job goes on; capacity has --floor");

    private static final Set<String> TIMES = words("runtime ramp_time startdelay thinktime max_latency latency_target");

    private KnownOptions() {}

    static Stream<String> names() {
        return Stream.of(ALIASES.keySet(), MODELLED, HARMLESS, WARNED.keySet(), NOT_MODELLED.keySet())
                .flatMap(Set::stream);
    }

    static String resolveAlias(String name) {
        return ALIASES.getOrDefault(name, name);
    }

    /** Refuses the first of a job's settings that would make its requests differ from ours. */
    static void check(Section job) {
        Map<String, Setting> inEffect = new LinkedHashMap<>();
        job.settings().forEach(setting -> inEffect.put(setting.key(), setting));
        inEffect.forEach((key, setting) -> {
            String off = NOT_MODELLED.get(key);
            if (off != null && (off.isEmpty() || !off.equals(setting.keyword()))) {
                throw setting.refusal(key + " changes the I/O in a way that duedisk does not model"
                        + (key.equals("read_iolog") ? "; replay the log with --trace" : ""));
            }
            if (TIMES.contains(key) && setting.keyword().matches(".*\\dsec.*")) {
                job.warn(setting, "as in fio, sec means microseconds; for seconds, write s");
            }
            if (WARNED.containsKey(key)) {
                job.warn(setting, WARNED.get(key));
            } else if (off == null && !MODELLED.contains(key) && !HARMLESS.contains(key)) {
                throw setting.refusal("duedisk does not know this option, so it cannot tell what it would change");
            }
        });
    }

    static Set<String> words(String text) {
        return Set.of(text.split("\\s+"));
    }

    private static Map<String, String> pairs(String text) {
        return words(text).stream()
                .map(pair -> pair.split("=", -1))
                .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));
    }
}
