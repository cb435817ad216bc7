package io.duedisk.daemon.link;

import io.netty.channel.Channel;

/**
 * Where the {@link DeviceLink} stands. Any failure leads back to Waiting, and losing the disk or giving it up to Ended.
 *
 * <pre>
 * Waiting → Dialling → Greeting → Claiming → Up
 * </pre>
 */
sealed interface LinkState {
    sealed interface Connected extends LinkState {
        Channel channel();
    }

    /** The emulator owes an answer by a time. */
    sealed interface Expecting extends Connected {
        long dueNanos();
    }

    record Waiting(long retryNanos) implements LinkState {}

    record Dialling() implements LinkState {}

    record Greeting(Channel channel, long dueNanos) implements Expecting {}

    record Claiming(Channel channel, long dueNanos, AttachedDisk disk, long originNanos) implements Expecting {}

    record Up(Channel channel, LinkSession session, AttachedDisk disk) implements Connected {}

    record Ended() implements LinkState {}
}
