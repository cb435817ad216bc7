package io.duedisk.workload.job.file;

/** Bytes, or a percentage of some whole. Zero stands for "not given", as in fio. */
public record Amount(long value, boolean percent) {
    static final Amount NONE = new Amount(0, false);

    public boolean isGiven() {
        return value > 0;
    }

    public boolean isInBytes() {
        return isGiven() && !percent;
    }

    Amount sharedAmong(int devices) {
        return percent ? this : new Amount((value + devices - 1) / devices, false);
    }

    public long of(long whole) {
        return percent ? whole * value / 100 : value;
    }
}
