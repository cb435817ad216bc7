/** Charts and HTML pages. */
@NullMarked
package io.duedisk.tools.report;

import org.jspecify.annotations.NullMarked;
