/** Symmetric matrices with labels, in the files of spreadsheets and statistics packages. */
@NullMarked
package org.qpblu.cli.table;

import org.jspecify.annotations.NullMarked;
