/** A block-LU active-set solver for large sparse quadratic programs. */
module org.qpblu.core {
    requires transitive org.qpblu.kernels;
    requires org.slf4j;
    requires static org.apache.commons.compress;
    requires static org.jspecify;
    requires static org.tukaani.xz;

    exports org.qpblu;
    exports org.qpblu.io;
}
