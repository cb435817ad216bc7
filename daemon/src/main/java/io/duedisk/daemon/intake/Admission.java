package io.duedisk.daemon.intake;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.daemon.core.Range;
import io.duedisk.wire.FrameDecoder;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;

/** Admits one connection's requests to the scheduler, one at a time, within the {@link Limits}. */
final class Admission {
    private enum Step {
        /** There is no next request yet. */
        IDLE,
        /** It would overwrite a write that may be newer, so the client must first be shown to be connected. */
        PROVING,
        /** An older write to the same bytes, on another connection, must go first. */
        ORDERING,
        /** It waits for its share of memory. */
        QUEUING,
        /** It has its share, and the decoder is about to come back for it. */
        GRANTED,
        /** Its data is arriving. */
        RECEIVING
    }

    private final Intake intake;
    private final ScheduledExecutorService timer;
    private final Runnable resume;
    private final WriteOrder.Sender sender;

    private Step step = Step.IDLE;
    private boolean throttled;
    private boolean probing;
    private long wantedBytes;
    private long receivingSinceNanos;
    private int requestsInFlight;
    private long bytesInFlight;

    /** {@code resume} is called when a request that was held may be offered again. */
    Admission(Intake intake, ScheduledExecutorService timer, Runnable resume) {
        this.intake = intake;
        this.timer = timer;
        this.resume = resume;
        sender = intake.writeOrder().newSender(this::advance);
    }

    boolean admit(FrameDecoder.Header frame) {
        if (step == Step.IDLE) {
            wantedBytes = frame.costBytes();
            step = sender.begin(writesOf(frame), intake.now()) ? Step.ORDERING : Step.PROVING;
            advance();
            setThrottled(step != Step.GRANTED);
        }
        if (step != Step.GRANTED) {
            return false;
        }
        step = Step.RECEIVING;
        receivingSinceNanos = intake.now();
        return true;
    }

    /** Takes the held request as far as it can go now. */
    private void advance() {
        if (step == Step.PROVING && !probing && (sender.isProbed() || requestsInFlight == 0)) {
            probing = true;
            timer.schedule(this::proved, WriteOrder.RESET_NANOS, NANOSECONDS);
        }
        if (step == Step.ORDERING && sender.isFirstInOrder()) {
            step = Step.QUEUING;
        }
        if (step == Step.QUEUING && isWithinOwnLimits() && intake.acquire(this)) {
            grant();
        }
    }

    private void proved() {
        probing = false;
        if (step == Step.PROVING) {
            step = Step.ORDERING;
            advance();
        }
    }

    private boolean isWithinOwnLimits() {
        Limits limits = intake.limits();
        return requestsInFlight == 0
                || (requestsInFlight < limits.requestsPerConnection()
                        && bytesInFlight + wantedBytes <= limits.bytesPerConnection());
    }

    /** The {@link Intake} has set the request's share aside. */
    void grant() {
        step = Step.GRANTED;
        requestsInFlight++;
        bytesInFlight += wantedBytes;
        if (throttled) {
            setThrottled(false);
            resume.run();
        }
    }

    /** The request has arrived whole, and is about to be scheduled. Returns the bytes that it holds until answered. */
    long received() {
        step = Step.IDLE;
        sender.end(intake.now());
        return wantedBytes;
    }

    /** A reply has left, or never will. */
    void answered(long bytes) {
        requestsInFlight--;
        bytesInFlight -= bytes;
        sender.replied(intake.now());
        intake.release(1, bytes);
        advance();
    }

    /** These are the frames still to come, the held one first, from a client that has sent NBD's DISC. */
    void expect(List<FrameDecoder.Header> frames) {
        sender.expect(
                frames.stream()
                        .skip(step == Step.IDLE ? 0 : 1)
                        .map(Admission::writesOf)
                        .toList(),
                intake.now());
        proved();
    }

    void abandon() {
        step = Step.IDLE;
        setThrottled(false);
        intake.stopWaiting(this);
        sender.abandon();
        intake.release(requestsInFlight, bytesInFlight);
    }

    long wantedBytes() {
        return wantedBytes;
    }

    boolean isIdle() {
        return requestsInFlight == 0;
    }

    boolean holdsUpNewerWrites() {
        return sender.holdsUpOthers();
    }

    boolean isReceivingSince(long nanos) {
        return step == Step.RECEIVING && receivingSinceNanos - nanos < 0;
    }

    private void setThrottled(boolean now) {
        if (throttled != now) {
            throttled = now;
            intake.countThrottled(now ? 1 : -1);
        }
    }

    private static Range writesOf(FrameDecoder.Header frame) {
        return Range.of(frame.writeOffset(), frame.writeBytes());
    }
}
