package io.duedisk.workload.job.file;

/** Bytes, or a percentage of some whole. Zero stands for "not given", as in fio. */
public record BytesOrPercent(long value, boolean percent) {
    static final BytesOrPercent NONE = new BytesOrPercent(0, false);

    public boolean isGiven() {
        return value > 0;
    }

    public boolean isInBytes() {
        return isGiven() && !percent;
    }

    BytesOrPercent sharedAmong(int devices) {
        return percent ? this : new BytesOrPercent((value + devices - 1) / devices, false);
    }

    public long of(long whole) {
        return percent ? whole * value / 100 : value;
    }
}
