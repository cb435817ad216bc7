/** What to set on Linux for a drive and a workload: the search, the lines that apply it, and a check for the real drive. */
@NullMarked
package io.duedisk.tools.advise;

import org.jspecify.annotations.NullMarked;
