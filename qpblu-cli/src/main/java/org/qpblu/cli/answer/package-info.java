/** Solution files, and a check of answers that is independent of the solver. */
@NullMarked
package org.qpblu.cli.answer;

import org.jspecify.annotations.NullMarked;
