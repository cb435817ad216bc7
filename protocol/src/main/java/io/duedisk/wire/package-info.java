/** The messages of docs/protocol.md, and their Netty codecs. */
@NullMarked
package io.duedisk.wire;

import org.jspecify.annotations.NullMarked;
