package io.duedisk.daemon.link;

import io.duedisk.daemon.core.Access;
import io.duedisk.drive.model.DriveLevels;
import io.duedisk.wire.Message;
import java.util.List;

/** Where the link's accesses come from, and where its answers go. */
public interface LinkTraffic {
    /** The accesses that have been sent and have not completed, oldest first. */
    List<Access> inFlight();

    void completed(AccessResult result);

    void reported(DriveLevels levels);

    /** The emulator's answer to a ping, which says whether its storage is sound. */
    void checked(Message.Completion completion);
}
