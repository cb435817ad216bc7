package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.Remarks;

/** SPC's specification leaves the size of a block to each trace's description. */
final class SpcUnits implements UnitRule {
    @Override
    public Units usual() {
        return new Units(Units.SECOND, Units.SECTOR, Units.BYTE);
    }

    @Override
    public Units choose(DetectedTable table, TimeSample times, ReadOptions options, Remarks remarks) {
        remarks.note("assumed blocks of 512 bytes; if the trace's description has another size, give --columns"
                + " device=1,offset=2,length=3,op=4,time=5 --time-unit s --offset-unit SIZE");
        return usual();
    }
}
