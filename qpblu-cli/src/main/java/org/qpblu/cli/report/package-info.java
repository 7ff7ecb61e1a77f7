/** The results of a benchmark as tables and charts. */
@NullMarked
package org.qpblu.cli.report;

import org.jspecify.annotations.NullMarked;
