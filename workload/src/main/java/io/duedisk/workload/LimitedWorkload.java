package io.duedisk.workload;

import io.duedisk.drive.Mechanics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A workload that stops sending at a count or a time, whichever comes first. {@link Long#MAX_VALUE} is no limit. */
public record LimitedWorkload(Workload whole, long mostRequests, long durationNanos) implements Workload {
    @Override
    public Traffic open(long seed) {
        return whole.open(seed).limit(mostRequests, durationNanos);
    }

    @Override
    public long requests() {
        return requestsWithin(Long.MAX_VALUE);
    }

    @Override
    public long requestsWithin(long nanos) {
        long until = Math.min(nanos, durationNanos);
        return Math.min(mostRequests, until == Long.MAX_VALUE ? whole.requests() : whole.requestsWithin(until));
    }

    @Override
    public Workload scaled(double factor) {
        return withSameLimits(whole.scaled(factor));
    }

    @Override
    public Variation vary(Optional<String> className, Optional<Variation.By> by) {
        return whole.vary(className, by).map(this::withSameLimits);
    }

    @Override
    public Workload shortened(long requests) {
        return withSameLimits(whole.shortened(requests));
    }

    @Override
    public Workload capped(String className, double bytesPerSecond) {
        return withSameLimits(whole.capped(className, bytesPerSecond));
    }

    @Override
    public List<FioJob> fioJobs() {
        return whole.fioJobs();
    }

    private Workload withSameLimits(Workload other) {
        return new LimitedWorkload(other, mostRequests, durationNanos);
    }

    @Override
    public boolean isBackground(String className) {
        return whole.isBackground(className);
    }

    @Override
    public OptionalDouble latencyPercentile(String className) {
        return whole.latencyPercentile(className);
    }

    @Override
    public Optional<String> ioScheduler() {
        return whole.ioScheduler();
    }

    @Override
    public Mechanics mechanics() {
        return whole.mechanics();
    }

    @Override
    public List<String> classes() {
        return whole.classes();
    }

    @Override
    public boolean isOpenLoop() {
        return whole.isOpenLoop();
    }

    @Override
    public boolean isPaced(Sender sender) {
        return whole.isPaced(sender);
    }

    @Override
    public double readRate() {
        return whole.readRate();
    }

    @Override
    public double writeRate() {
        return whole.writeRate();
    }

    @Override
    public boolean hasKnownWriteRate() {
        return whole.hasKnownWriteRate();
    }

    @Override
    public boolean hasWrites() {
        return whole.hasWrites();
    }

    @Override
    public int connections() {
        return whole.connections();
    }

    @Override
    public String label() {
        return whole.label();
    }

    @Override
    public Optional<String> overloadWarning() {
        return whole.overloadWarning();
    }

    @Override
    public String shape() {
        return whole.shape();
    }
}
