package io.duedisk.daemon.core;

/** Towards higher or lower track numbers. */
public enum Direction {
    UP,
    DOWN;

    public Direction reversed() {
        return this == UP ? DOWN : UP;
    }
}
