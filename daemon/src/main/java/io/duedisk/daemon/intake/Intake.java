package io.duedisk.daemon.intake;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shares out the overall limits. Connections that have to wait for them are let in first come, first served. */
public final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

    private final Limits limits;
    private final Set<Session> clients = new HashSet<>();
    private final Set<Session> admins = new HashSet<>();
    private final Set<Session> line = new LinkedHashSet<>();
    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicInteger throttled = new AtomicInteger();
    private int requests;
    private long bytes;

    public Intake(Limits limits) {
        this.limits = limits;
    }

    public Limits limits() {
        return limits;
    }

    public boolean hasRoom(boolean admin) {
        return admin ? admins.size() < Limits.ADMIN_CONNECTIONS : clients.size() < limits.connections();
    }

    /** Any thread may ask. */
    public int connections() {
        return connections.get();
    }

    /** Any thread may ask. */
    public int throttled() {
        return throttled.get();
    }

    /** Closes the connections that hold memory and make no progress; to be called now and then. */
    public void evictStalled() {
        long stalledBefore = System.nanoTime() - limits.stallTimeout().toNanos();
        for (Set<Session> sessions : List.of(clients, admins)) {
            for (Session session : List.copyOf(sessions)) {
                if (session.hasStalledSince(stalledBefore)) {
                    LOG.warn("closing {}, which has stopped sending its data or reading its replies", session.peer());
                    session.close();
                }
            }
        }
    }

    void join(Session session, boolean admin) {
        (admin ? admins : clients).add(session);
        connections.set(clients.size());
    }

    void leave(Session session) {
        clients.remove(session);
        admins.remove(session);
        line.remove(session);
        connections.set(clients.size());
    }

    void countThrottled(int change) {
        throttled.addAndGet(change);
    }

    /** Takes a share for one request, or else puts the session in line for it. */
    boolean acquire(Session session, long wantedBytes, boolean guaranteed) {
        if (!guaranteed && !(line.isEmpty() && fits(wantedBytes))) {
            line.add(session);
            return false;
        }
        line.remove(session);
        requests++;
        bytes += wantedBytes;
        return true;
    }

    void release(int requestCount, long byteCount) {
        requests -= requestCount;
        bytes -= byteCount;
        while (!line.isEmpty()) {
            Session first = line.iterator().next();
            if (!fits(first.wantedBytes())) {
                return;
            }
            acquire(first, first.wantedBytes(), true);
            first.grant();
        }
    }

    private boolean fits(long wantedBytes) {
        return requests < limits.requests() && bytes + wantedBytes <= limits.bytes();
    }
}
