package io.duedisk.tools.paper;

/**
 * Something that the paper says, and what the simulation makes of it.
 *
 * @param test what had to be true of the figures for the claim to hold
 */
record Claim(String section, String says, String test, String found, boolean holds) {
    String verdict() {
        return holds ? "holds" : "does not hold";
    }
}
