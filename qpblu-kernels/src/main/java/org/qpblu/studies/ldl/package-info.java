/** LDL' kernels from the literature. They run only when chosen by name. */
@NullMarked
package org.qpblu.studies.ldl;

import org.jspecify.annotations.NullMarked;
