/** Timed solves of one problem or of a sequence, and their log. */
@NullMarked
package org.qpblu.cli.run;

import org.jspecify.annotations.NullMarked;
