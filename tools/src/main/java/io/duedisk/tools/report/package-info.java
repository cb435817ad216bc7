/** Results for people to read: conclusions, tables and charts, on a terminal or a page. */
@NullMarked
package io.duedisk.tools.report;

import org.jspecify.annotations.NullMarked;
