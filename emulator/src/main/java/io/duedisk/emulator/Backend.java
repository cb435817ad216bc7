package io.duedisk.emulator;

import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import io.netty.channel.EventLoop;
import java.io.Closeable;

/** How the disk serves a link's calls: in a model's time, or at a real disk's own speed. It owns the storage. */
interface Backend extends Closeable {
    /** The calls of one link. All of its methods, and those of its answers, run on that link's event loop. */
    interface Session {
        /** A call of {@link #run} follows, once all the calls that arrived together are in. */
        void submit(Message.Call call, Answer answer);

        void run();

        /** The link has closed. No call that has yet to reach the storage may do so. */
        void stop();
    }

    interface Answer {
        /** Sends a read's data ahead of its completion, which otherwise does so. */
        void sendData(byte[] data);

        void complete(StorageOperations.Outcome outcome, DriveReport report, long lateNanos);
    }

    Storage storage();

    /** Throws if a daemon that speaks this version of the protocol would be misled by this disk. */
    Message.Welcome welcome(int version, int mostCalls) throws Refusal;

    int headTrack();

    /** Whether no call of a session that has been stopped can still change the storage. */
    boolean isQuiet();

    Session open(StorageOperations operations, LinkClock linkClock, EventLoop loop);
}
