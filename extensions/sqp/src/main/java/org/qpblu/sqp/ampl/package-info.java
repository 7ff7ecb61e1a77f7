/** AMPL's files: programs from .nl files, with exact derivatives, and answers in .sol files. */
@NullMarked
package org.qpblu.sqp.ampl;

import org.jspecify.annotations.NullMarked;
